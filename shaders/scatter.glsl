// A 2-D pattern that is not the product of two lines, as in the dual Kawase filter.
//
//     1   1
//       4
//     1   1

void main() {
    vec4 sum = vec4(0.0);
    for (int i = 0; i < tap_counts.x; ++i) {
        sum += fetch(position + vec2(listed_tap(i).x, listed_tap(tap_counts.x + i).x), listed_tap(i).y);
    }
    color = finish(sum);
}
