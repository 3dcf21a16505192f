#version 450
// After a change: glslangValidator -V -x glblur.frag -o glblur.frag.inc. Use this freely, with no attribution.
layout(push_constant) uniform Settings { vec4 map; vec4 taps; vec4 mode; };  // a glblur_mini_pass
layout(binding = 0) uniform sampler2D image;
layout(location = 0) in vec2 place;
layout(location = 0) out vec4 color;

vec4 fetch(vec2 at) { return textureLod(image, at, 0.0); }
vec3 to_light(vec3 c) {
    return mix(pow((max(c, 0.04045) + 0.055) / 1.055, vec3(2.4)), c / 12.92, step(c, vec3(0.04045)));
}
vec3 to_codes(vec3 c) {
    return mix(1.055 * pow(max(c, 0.0031308), vec3(1.0 / 2.4)) - 0.055, c * 12.92, step(c, vec3(0.0031308)));
}
// Two texels to a fetch, placed on the grid of 1/256 that a GPU's filter has. That grid would lose a tiny
// weight beside a large one, so below sigma 0.6 each texel is fetched alone.
vec4 gaussian(vec2 at, vec2 stride, float sigma, float first) {
    float falloff = -0.5 / max(sigma * sigma, 0.01);
    float pairs = step(0.6, sigma);
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (float inner = first; inner - 0.5 <= 4.0 * sigma; inner += 1.0 + pairs) {
        float outer = exp(falloff * (inner + 1.0) * (inner + 1.0)) * pairs;
        float weight = exp(falloff * inner * inner) * min(inner + 0.5, 1.0) + outer;
        vec2 offset = stride * (inner + floor(256.0 * outer / weight + 0.5) / 256.0);
        sum += (fetch(at - offset) + fetch(at + offset)) * weight;
        total += 2.0 * weight;
    }
    return sum / total;
}
vec4 blurred(vec2 at) {
    if (mode.x == 2.0) return gaussian(at, taps.xy, taps.z, taps.w);
    if (mode.x == 0.0) return fetch(at);
    vec2 across = vec2(taps.x, -taps.y);
    return (fetch(at - taps.xy) + fetch(at + taps.xy) + fetch(at - across) + fetch(at + across)) * 0.25;
}
void main() {
    // The gain evens out GPUs that cut half floats off and those that round them.
    color = blurred(place) * 1.00017;
    if (mode.y > 0.0) color.rgb = to_light(color.rgb);
    if (mode.w > 0.0) color.rgb = to_codes(color.rgb);
}
