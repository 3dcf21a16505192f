#version 330 core
// Gaussian blur, made by: glblur export --target glsl330 --sigma 3 --method linear
// Sample with a linear filter, no mipmaps, and wrap mode clamp. Turn blending off.
// Samples must be linear light with premultiplied alpha: use sRGB or float textures and targets.
// 26 fetches a pixel. At most 0.40 of an 8-bit code from the exact blur for values up to 1, before rounding.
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

vec4 fetch(vec2 at, float weight) {
    return textureLod(image, at, 0.0) * weight;
}

void main() {
    vec4 sum = fetch(uv - 11.21875 * texel_step, 0.00020470611);
    sum += fetch(uv - 9.2578125 * texel_step, 0.0019914324);
    sum += fetch(uv - 7.3046875 * texel_step, 0.012539648);
    sum += fetch(uv - 5.3515625 * texel_step, 0.05115749);
    sum += fetch(uv - 3.4023438 * texel_step, 0.13533078);
    sum += fetch(uv - 1.4570312 * texel_step, 0.23228368);
    sum += fetch(uv, 0.13298453);
    sum += fetch(uv + 1.4570312 * texel_step, 0.23228368);
    sum += fetch(uv + 3.4023438 * texel_step, 0.13533078);
    sum += fetch(uv + 5.3515625 * texel_step, 0.05115749);
    sum += fetch(uv + 7.3046875 * texel_step, 0.012539648);
    sum += fetch(uv + 9.2578125 * texel_step, 0.0019914324);
    sum += fetch(uv + 11.21875 * texel_step, 0.00020470611);
    color = sum;
}
