// Conversions between the values that images store and those that may be averaged.
// The exporter translates these functions, so they keep to what GLSL, HLSL and WGSL have in common.

vec4 srgb_to_light(vec4 color) {
    vec3 curve = pow((max(color.rgb, vec3(0.04045)) + 0.055) / 1.055, vec3(2.4));
    return vec4(mix(curve, color.rgb / 12.92, step(color.rgb, vec3(0.04045))), color.a);
}

vec4 light_to_srgb(vec4 color) {
    vec3 curve = 1.055 * pow(max(color.rgb, vec3(0.0031308)), vec3(1.0 / 2.4)) - 0.055;
    return vec4(mix(curve, color.rgb * 12.92, step(color.rgb, vec3(0.0031308))), color.a);
}

vec4 premultiply(vec4 color) {
    return vec4(color.rgb * color.a, color.a);
}

vec4 unpremultiply(vec4 color) {
    return vec4(color.rgb * step(0.000001, color.a) / max(color.a, 0.000001), color.a);
}

// Rounds up or down by an evenly spread pattern. It spans less than a step, so that flat areas stay flat.
vec4 dither(vec4 color, vec2 pixel, vec4 steps) {
    float pattern = fract(dot(pixel, vec2(0.75487767, 0.56984029)));
    return floor(color * steps + 0.1 + 0.8 * pattern) / steps;
}
