#version 330 core
// Gaussian blur, made by: glblur export --target glsl330 --sigma 3 --method linear
// Sample with a linear filter, no mipmaps, and wrap mode clamp. Turn blending off.
// Samples must be linear light with premultiplied alpha: use sRGB or float textures and targets.
// 24 fetches a pixel. At most 0.78 of an 8-bit code from the exact blur, before rounding.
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
    vec4 sum = fetch(uv - 10.237458 * texel_step, 0.0006742625);
    sum += fetch(uv - 8.280004 * texel_step, 0.0052765654);
    sum += fetch(uv - 6.326904 * texel_step, 0.026740763);
    sum += fetch(uv - 4.3775406 * texel_step, 0.0878394);
    sum += fetch(uv - 2.4309986 * texel_step, 0.1871616);
    sum += fetch(uv - 0.65420884 * texel_step, 0.19230741);
    sum += fetch(uv + 0.65420884 * texel_step, 0.19230741);
    sum += fetch(uv + 2.4309986 * texel_step, 0.1871616);
    sum += fetch(uv + 4.3775406 * texel_step, 0.0878394);
    sum += fetch(uv + 6.326904 * texel_step, 0.026740763);
    sum += fetch(uv + 8.280004 * texel_step, 0.0052765654);
    sum += fetch(uv + 10.237458 * texel_step, 0.0006742625);
    color = sum;
}
