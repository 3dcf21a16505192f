// Gaussian blur, made by: glblur export --target wgsl --dynamic
// Sample with a linear filter, no mipmaps, and wrap mode clamp. Turn blending off.
// Samples must be linear light with premultiplied alpha: use sRGB or float textures and targets.
// Each shader is an entry point. The vertex shader `cover` draws three vertices, with no buffer.
// Set the uniform sigma, in pixels. It may differ between the passes.
// About 7.7 x sigma fetches a pixel. At most 1.00 of an 8-bit code from the exact blur for values up to 1, before rounding.
// Use this freely, with no attribution.
//
// For a frame of W by H, draw each pass over the whole of what it writes, with uv from 0 to 1.
// pass  shader  reads   wrap   writes  width  height  format   uniforms
// 1     blur    source  clamp  image1  W      H       RGBA16F  texel_step = (1 / W, 0)
// 2     blur    image1  clamp  target  W      H       yours    texel_step = (0, 1 / H)

struct Uniforms {
    texel_step: vec2f,
    sigma: f32,
}

@group(0) @binding(0) var image: texture_2d<f32>;
@group(0) @binding(1) var image_sampler: sampler;
@group(0) @binding(2) var<uniform> uniforms: Uniforms;

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
}

@vertex
fn cover(@builtin(vertex_index) vertex: u32) -> Corner {
    let uv = vec2f(f32(vertex & 1), f32(vertex >> 1)) * 2.0;
    return Corner(vec4f(uv.x * 2.0 - 1.0, 1.0 - uv.y * 2.0, 0.0, 1.0), uv);
}

fn fetch(at: vec2f, weight: f32) -> vec4f {
    return textureSampleLevel(image, image_sampler, at, 0.0) * weight;
}

// Blurs along `stride`, which is one texel long, out to `cut` sigmas. A GPU places a fetch only to 1/256 of a
// texel, which would lose a tiny weight beside a large one, so below `pairs_from` each texel is fetched alone.
fn gaussian(at: vec2f, stride: vec2f, sigma: f32, cut: f32, pairs_from: f32) -> vec4f {
    let falloff = -0.5 / max(sigma * sigma, 0.01);
    let pairs = step(pairs_from, sigma);
    var total = 0.0;
    var sum = vec4f(0.0);
    for (var index = 0; index < 16384; index++) {
        let inner = (1.0 + pairs) * f32(index);
        // Each side has half of the centre's weight.
        let inner_weight = exp(falloff * inner * inner) * min(inner + 0.5, 1.0);
        let outer_weight = exp(falloff * (inner + 1.0) * (inner + 1.0)) * pairs;
        let weight = inner_weight + outer_weight;
        let offset = stride * (inner + floor(256.0 * outer_weight / max(weight, 1e-30) + 0.5) / 256.0);
        sum += fetch(at - offset, weight) + fetch(at + offset, weight);
        total += 2.0 * weight;
        if (inner + pairs + 0.5 > cut * sigma) { break; }
    }
    return sum / total;
}

@fragment
fn blur(@builtin(position) position: vec4f, @location(0) uv: vec2f) -> @location(0) vec4f {
    let sum = gaussian(uv, uniforms.texel_step, uniforms.sigma, 3.83, 0.6);
    return sum;
}
