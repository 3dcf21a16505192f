// Gaussian blur, made by: glblur export --target hlsl --dynamic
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

Texture2D<float4> _Image : register(t0);
SamplerState sampler_Image : register(s0);

cbuffer BlurUniforms : register(b0) {
    float2 texel_step;
    float sigma;
};

void cover(uint vertex : SV_VertexID, out float4 position : SV_Position, out float2 uv : TEXCOORD0) {
    uv = float2(vertex & 1, vertex >> 1) * 2.0;
    position = float4(uv.x * 2.0 - 1.0, 1.0 - uv.y * 2.0, 0.0, 1.0);
}

float4 fetch(float2 at, float weight) {
    return _Image.SampleLevel(sampler_Image, at, 0.0) * weight;
}

// Blurs along `stride`, which is one texel long, out to `cut` sigmas. A GPU places a fetch only to 1/256 of a
// texel, which would lose a tiny weight beside a large one, so below `pairs_from` each texel is fetched alone.
float4 gaussian(float2 at, float2 stride, float sigma, float cut, float pairs_from) {
    float falloff = -0.5 / max(sigma * sigma, 0.01);
    float pairs = step(pairs_from, sigma);
    float total = 0.0;
    float4 sum = (float4)(0.0);
    for (int index = 0; index < 16384; index++) {
        float inner = (1.0 + pairs) * float(index);
        // Each side has half of the centre's weight.
        float inner_weight = exp(falloff * inner * inner) * min(inner + 0.5, 1.0);
        float outer_weight = exp(falloff * (inner + 1.0) * (inner + 1.0)) * pairs;
        float weight = inner_weight + outer_weight;
        float2 offset = stride * (inner + floor(256.0 * outer_weight / max(weight, 1e-30) + 0.5) / 256.0);
        sum += fetch(at - offset, weight) + fetch(at + offset, weight);
        total += 2.0 * weight;
        if (inner + pairs + 0.5 > cut * sigma) { break; }
    }
    return sum / total;
}

float4 blur(float4 position : SV_Position, float2 uv : TEXCOORD0) : SV_Target {
    float4 sum = gaussian(uv, texel_step, sigma, 3.83, 0.6);
    return sum;
}
