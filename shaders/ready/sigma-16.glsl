// Gaussian blur, made by: glblur export --target glsl330 --sigma 16
// Sample with a linear filter, no mipmaps, and wrap mode as in the table. Turn blending off.
// Samples must be linear light with premultiplied alpha: use sRGB or float textures and targets.
// Each section below is one fragment shader.
// 3.528 fetches a pixel. At most 0.61 of an 8-bit code from the exact blur for values up to 1, before rounding.
// Use this freely, with no attribution.
//
// For a frame of W by H, draw each pass over the whole of what it writes. Set input_size to the size of what it reads.
// pass  shader     reads   wrap   writes  width            height           format   uniforms
// 1     shrink     source  clamp  image1  ceil(W / 8) + 4  ceil(H / 8) + 4  RGBA16F  scale = (8, 8); origin = (-16, -16)
// 2     blur       image1  clamp  image2  ceil(W / 8) + 5  ceil(H / 8) + 5  RGBA16F  scale = (1, 1); origin = (-0.5, -0.5); direction = (1, 0)
// 3     blur       image2  clamp  image3  ceil(W / 8) + 4  ceil(H / 8) + 4  RGBA16F  scale = (1, 1); origin = (0.5, 0.5); direction = (0, 1)
// 4     enlarge    image3  clamp  image4  ceil(W / 4) + 2  ceil(H / 4) + 2  RGBA16F  scale = (0.5, 0.5); origin = (1.5, 1.5)
// 5     enlarge_2  image4  clamp  target  W                H                yours    scale = (0.25, 0.25); origin = (1, 1)

// ---- shrink ----
#version 330 core
out vec4 color;
uniform sampler2D image;
uniform vec2 input_size;
uniform vec2 scale;
uniform vec2 origin;

vec4 fetch(vec2 at, float weight) {
    return textureLod(image, at / input_size, 0.0) * weight;
}

vec4 fetch_row(vec2 at, float weight) {
    vec4 sum = fetch(at + vec2(-9.7421875, 0.0), 0.008686661 * weight);
    sum += fetch(at + vec2(-7.8789062, 0.0), 0.032236096 * weight);
    sum += fetch(at + vec2(-5.921875, 0.0), 0.07119545 * weight);
    sum += fetch(at + vec2(-3.9375, 0.0), 0.125 * weight);
    sum += fetch(at + vec2(-1.9804688, 0.0), 0.1701179 * weight);
    sum += fetch(at, 0.18552779 * weight);
    sum += fetch(at + vec2(1.9804688, 0.0), 0.1701179 * weight);
    sum += fetch(at + vec2(3.9375, 0.0), 0.125 * weight);
    sum += fetch(at + vec2(5.921875, 0.0), 0.07119545 * weight);
    sum += fetch(at + vec2(7.8789062, 0.0), 0.032236096 * weight);
    sum += fetch(at + vec2(9.7421875, 0.0), 0.008686661 * weight);
    return sum;
}

void main() {
    vec2 at = origin + scale * gl_FragCoord.xy;
    vec4 sum = fetch_row(at + vec2(0.0, -9.7421875), 0.008686661);
    sum += fetch_row(at + vec2(0.0, -7.8789062), 0.032236096);
    sum += fetch_row(at + vec2(0.0, -5.921875), 0.07119545);
    sum += fetch_row(at + vec2(0.0, -3.9375), 0.125);
    sum += fetch_row(at + vec2(0.0, -1.9804688), 0.1701179);
    sum += fetch_row(at, 0.18552779);
    sum += fetch_row(at + vec2(0.0, 1.9804688), 0.1701179);
    sum += fetch_row(at + vec2(0.0, 3.9375), 0.125);
    sum += fetch_row(at + vec2(0.0, 5.921875), 0.07119545);
    sum += fetch_row(at + vec2(0.0, 7.8789062), 0.032236096);
    sum += fetch_row(at + vec2(0.0, 9.7421875), 0.008686661);
    color = sum;
}

// ---- blur ----
#version 330 core
out vec4 color;
uniform sampler2D image;
uniform vec2 input_size;
uniform vec2 scale;
uniform vec2 origin;
uniform vec2 direction;

vec4 fetch(vec2 at, float weight) {
    return textureLod(image, at / input_size, 0.0) * weight;
}

void main() {
    vec2 at = origin + scale * gl_FragCoord.xy;
    vec4 sum = fetch(at - 7.5820312 * direction, 3.472837e-05);
    sum += fetch(at - 5.6328125 * direction, 0.0021511458);
    sum += fetch(at - 3.71875 * direction, 0.040988263);
    sum += fetch(at - 1.84375 * direction, 0.2402444);
    sum += fetch(at, 0.43316293);
    sum += fetch(at + 1.84375 * direction, 0.2402444);
    sum += fetch(at + 3.71875 * direction, 0.040988263);
    sum += fetch(at + 5.6328125 * direction, 0.0021511458);
    sum += fetch(at + 7.5820312 * direction, 3.472837e-05);
    color = sum;
}

// ---- enlarge ----
#version 330 core
out vec4 color;
uniform sampler2D image;
uniform vec2 input_size;
uniform vec2 scale;
uniform vec2 origin;

vec4 fetch(vec2 at, float weight) {
    return textureLod(image, at / input_size, 0.0) * weight;
}

void main() {
    vec2 at = origin + scale * gl_FragCoord.xy;
    vec4 sum = fetch(at + vec2(-0.375, -0.375), 0.25);
    sum += fetch(at + vec2(0.375, -0.375), 0.25);
    sum += fetch(at + vec2(-0.375, 0.375), 0.25);
    sum += fetch(at + vec2(0.375, 0.375), 0.25);
    color = sum;
}

// ---- enlarge_2 ----
#version 330 core
out vec4 color;
uniform sampler2D image;
uniform vec2 input_size;
uniform vec2 scale;
uniform vec2 origin;

vec4 fetch(vec2 at, float weight) {
    return textureLod(image, at / input_size, 0.0) * weight;
}

void main() {
    vec2 at = origin + scale * gl_FragCoord.xy;
    vec4 sum = fetch(at, 1.0);
    color = sum;
}
