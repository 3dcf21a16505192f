// How every pass reads. Positions are in texels of the input, with centres at n + 0.5.
// app/gl/shader_source.cpp defines the macros.

uniform sampler2D image;
uniform sampler2D mask;
#ifdef HAS_CORNER
uniform vec4 corner;  // of the target's region
#define output_texel (gl_FragCoord.xy - corner.xy)
#else
#define output_texel gl_FragCoord.xy
#endif
// pass[0].xy: input texels for each output texel; zw: where the output begins.
#ifdef READS_PASSED
in vec2 position;
in vec4 passed[4];
#define pass passed
#else
uniform vec4 pass[5];
// A GPU interpolates less exactly, and a position could slip off its filter's grid.
#define position (pass[0].zw + pass[0].xy * output_texel)
#endif
#define extent pass[1]  // xy: the input's size; zw: 1 / its texture's size, which may be larger
#define half_float_gain pass[2].x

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

const ivec2 edges = ivec2(EDGE_X, EDGE_Y);

// What a sampler would do if the image filled its texture. The texel after a wrapped image's last is its first.
float continued(float at, float size, int edge) {
    if (edge == EDGE_WRAP) return mod(at - 0.5, size) + 0.5;
    if (edge == EDGE_MIRROR) at = size - abs(mod(at, 2.0 * size) - size);
    return min(at, size - 0.5);
}

vec2 continued(vec2 at) {
    return vec2(continued(at.x, extent.x, edges.x), continued(at.y, extent.y, edges.y));
}

// The share of a fetch that falls on the image, along the axes that have this edge mode.
float share_under(int edge, vec2 at) {
    vec2 share = share_inside(at, extent.xy);
    return (edges.x == edge ? share.x : 1.0) * (edges.y == edge ? share.y : 1.0);
}

float weight_inside = 0.0;  // of the fetches so far
float weight_used = 0.0;    // the same, less the fetches that met NaN or infinity

vec4 fetch(vec2 at, float weight) {
    weight *= share_under(EDGE_RENORMALIZE, at);
    float faded = weight * share_under(EDGE_TRANSPARENT, at);
#ifndef RENORMALIZES
    weight = faded;
#endif
#ifdef LIES_IN_CORNER
    at = continued(at);
#endif
    vec4 value = textureLod(image, at * extent.zw, 0.0);
    weight_inside += weight;
#ifdef MAY_MEET_NAN
    weight_used += is_finite(value) ? weight : 0.0;
#else
    weight_used += weight;
#endif
    return finite_or_zero(value) * faded;
}

#ifdef HAS_SECOND
uniform sampler2D second_image;
uniform vec4 second[2];  // as pass[0] and pass[1]

vec4 fetch_second() {
    vec2 at = min(second[0].zw + second[0].xy * output_texel, second[1].xy - 0.5);
    return finite_or_zero(textureLod(second_image, at * second[1].zw, 0.0));
}
#else
vec4 fetch_second() {
    return vec4(0.0);
}
#endif

// Lists that are too long for uniforms. As integers, which no state of the host's can scale on their way in.
uniform usampler2D table;
uniform ivec4 table_starts;  // x: of the taps, or of the pass's own list; zw: of each axis's coverage

vec2 table_entry(int index) {
    return uintBitsToFloat(texelFetch(table, ivec2(index & 1023, index >> 10), 0).xy);
}

// Offsets and weights: those of x and then those of y, or a line's alone.
#if defined(TAPS_IN_TABLE)
vec2 listed_tap(int index) { return table_entry(table_starts.x + index); }
#elif defined(TAPS_IN_INPUTS)
in vec4 passed_line[6];  // the right half
vec2 listed_tap(int index) {
    int place = index - (TAPS_X + TAPS_Y - 1) / 2;
    return place % 2 == 0 ? passed_line[place / 2].xy : passed_line[place / 2].zw;
}
#else
#ifdef BUILT_IN_TAPS
const vec2 taps[] = vec2[](BUILT_IN_TAPS);
#else
uniform vec2 taps[TAP_ROOM];
#endif
vec2 listed_tap(int index) { return taps[index]; }
#endif

// With their counts fixed, the compiler unrolls the loops over them. Otherwise one program serves every count.
#ifdef TAPS_X
const ivec2 tap_counts = ivec2(TAPS_X, TAPS_Y);
#define mirrored_axes vec2(1.0)
#else
#define tap_counts ivec2(pass[3].xy)
#define mirrored_axes pass[3].zw
#endif

// What linear.frag calls these things.
#define INSIDE_GLBLUR
#define uv position
#define tap_count (tap_counts.x + tap_counts.y - 1)
#ifdef DIRECTION
const vec2 texel_step = vec2(1 - DIRECTION, DIRECTION);
#else
#define texel_step pass[2].zw
#endif

#ifdef TAPS_X
// A line of taps is symmetric. Reading one half for both sides saves half of the loads.
vec2 tap(int index) {
    vec2 listed = listed_tap(max(index, tap_count - 1 - index));
    return vec2(float(sign(2 * index + 1 - tap_count)) * listed.x, listed.y);
}
#else
#define tap listed_tap
#endif
