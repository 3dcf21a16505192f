// How every pass reads. Positions are in texels of the input, with centres at n + 0.5.
// app/gl/shader_source.cpp defines the macros.

uniform sampler2D image;
in vec2 position;     // of this fragment
flat in vec4 extent;  // xy: the input's size; zw: 1 / its texture's size, which may be larger

// By its bits, because compilers may assume that isnan() is false.
bool is_finite(vec4 value) {
    return (floatBitsToUint(dot(value, vec4(1.0))) & 0x7f800000u) != 0x7f800000u;
}

vec4 finite_or_zero(vec4 value) {
#ifdef MAY_MEET_NAN
    if (!is_finite(value)) return vec4(0.0);
#endif
    return value;
}

float weight_inside = 0.0;  // of the fetches so far
float weight_used = 0.0;    // the same, less the fetches that met NaN or infinity

vec4 fetch(vec2 at, float weight) {
#ifdef FADES_X
    weight *= share_inside(at, extent.xy).x;
#endif
#ifdef FADES_Y
    weight *= share_inside(at, extent.xy).y;
#endif
#ifdef CLAMPS_TO_EXTENT
    at = min(at, extent.xy - 0.5);
#endif
    vec4 value = textureLod(image, at * extent.zw, 0.0);
    weight_inside += weight;
#ifdef MAY_MEET_NAN
    weight_used += is_finite(value) ? weight : 0.0;
#else
    weight_used += weight;
#endif
    return finite_or_zero(value) * weight;
}

#ifdef HAS_SECOND
uniform sampler2D second_image;
uniform vec4 second_placement;
uniform vec4 second_extent;

vec4 fetch_second() {
    vec2 at = min(second_placement.zw + second_placement.xy * gl_FragCoord.xy, second_extent.xy - 0.5);
    return finite_or_zero(textureLod(second_image, at * second_extent.zw, 0.0));
}
#else
vec4 fetch_second() {
    return vec4(0.0);
}
#endif

// Lists that are too long for uniforms.
uniform sampler2D table;
uniform ivec4 table_starts;  // xy: of each axis's taps, or x of the pass's own list; zw: of its coverage

vec2 table_entry(int index) {
    return texelFetch(table, ivec2(index & 1023, index >> 10), 0).xy;
}

// Offsets and weights. With their count fixed, the compiler unrolls the loops over them.
#ifdef TAPS_IN_TABLE
uniform ivec2 tap_counts;
vec2 listed_tap_x(int index) { return table_entry(table_starts.x + index); }
vec2 listed_tap_y(int index) { return table_entry(table_starts.y + index); }
#else
const ivec2 tap_counts = ivec2(TAPS_X, TAPS_Y);
#ifdef BUILT_IN_X
const vec2 taps_x[TAPS_X] = vec2[](BUILT_IN_X);
#else
uniform vec2 taps_x[TAPS_X];
#endif
#ifdef BUILT_IN_Y
const vec2 taps_y[TAPS_Y] = vec2[](BUILT_IN_Y);
#else
uniform vec2 taps_y[TAPS_Y];
#endif
vec2 listed_tap_x(int index) { return taps_x[index]; }
vec2 listed_tap_y(int index) { return taps_y[index]; }
#endif

// What linear.frag calls these things.
#define INSIDE_GLBLUR
#define uv position
#define tap_count tap_counts[DIRECTION]
const vec2 texel_step = vec2(1 - DIRECTION, DIRECTION);

// A line of taps is symmetric. Reading one half for both sides saves half of the uniform loads.
vec2 tap(int index) {
    int right = max(index, tap_count - 1 - index);
    vec2 listed = DIRECTION == 0 ? listed_tap_x(right) : listed_tap_y(right);
    return vec2(float(sign(2 * index + 1 - tap_count)) * listed.x, listed.y);
}
