#version 330 core
// Gaussian blur, made by: glblur export --target glsl330 --dynamic
// Sample with a linear filter, no mipmaps, and wrap mode clamp. Turn blending off.
// Samples must be linear light with premultiplied alpha: use sRGB or float textures and targets.
// Set the uniform sigma, in pixels. It may differ between the passes.
// About 7.7 x sigma fetches a pixel. At most 1.00 of an 8-bit code from the exact blur for values up to 1, before rounding.
// Use this freely, with no attribution.
//
// For a frame of W by H, draw each pass over the whole of what it writes, with uv from 0 to 1.
// pass  shader  reads   wrap   writes  width  height  format   uniforms
// 1     blur    source  clamp  image1  W      H       RGBA16F  texel_step = (1 / W, 0)
// 2     blur    image1  clamp  target  W      H       yours    texel_step = (0, 1 / H)

in vec2 uv;
out vec4 color;
uniform sampler2D image;
uniform vec2 texel_step;
uniform float sigma;

vec4 fetch(vec2 at, float weight) {
    return textureLod(image, at, 0.0) * weight;
}

// Blurs along `stride`, which is one texel long, out to `cut` sigmas. A GPU places a fetch only to 1/256 of a
// texel, which would lose a tiny weight beside a large one, so below `pairs_from` each texel is fetched alone.
vec4 gaussian(vec2 at, vec2 stride, float sigma, float cut, float pairs_from) {
    float falloff = -0.5 / max(sigma * sigma, 0.01);
    float pairs = step(pairs_from, sigma);
    float total = 0.0;
    vec4 sum = vec4(0.0);
    for (int index = 0; index < 16384; index++) {
        float inner = (1.0 + pairs) * float(index);
        // Each side has half of the centre's weight.
        float inner_weight = exp(falloff * inner * inner) * min(inner + 0.5, 1.0);
        float outer_weight = exp(falloff * (inner + 1.0) * (inner + 1.0)) * pairs;
        float weight = inner_weight + outer_weight;
        vec2 offset = stride * (inner + floor(256.0 * outer_weight / max(weight, 1e-30) + 0.5) / 256.0);
        sum += fetch(at - offset, weight) + fetch(at + offset, weight);
        total += 2.0 * weight;
        if (inner + pairs + 0.5 > cut * sigma) { break; }
    }
    return sum / total;
}

void main() {
    vec4 sum = gaussian(uv, texel_step, sigma, 3.83, 0.6);
    color = sum;
}
