// The two ends of bloom. THRESHOLD picks the light that scatters. The other takes a share of that light
// from the scene and gives it back blurred, so that none is gained or lost.

uniform vec4 bloom;  // x: the share; y: threshold; z: half the width of its knee

//     kept |        /
//          |      /
//          |__..-'
//          +----|------ brightness
//           threshold
vec4 bright_part(vec4 light) {
    if (bloom.y == 0.0) return light;
    float brightness = max(light.r, max(light.g, light.b));
    float into_knee = clamp(brightness - bloom.y + bloom.z, 0.0, 2.0 * bloom.z);
    float kept = max(brightness - bloom.y, into_knee * into_knee / max(4.0 * bloom.z, 1e-9));
    return light * (kept / max(brightness, 1e-9));
}

void main() {
#ifdef THRESHOLD
    color = store(bright_part(fetch(position, 1.0)));
#else
    vec4 scene = fetch_second();
    vec4 scattered = bloom.x * (fetch(position, 1.0) - bright_part(scene));
    // Light passes over the scene without hiding it, unless all of the scene scatters.
    color = store(scene + vec4(scattered.rgb, bloom.y == 0.0 ? scattered.a : 0.0));
#endif
}
