Texture2D<float4> _Image : register(t0);
SamplerState sampler_Image : register(s0);

cbuffer BlurUniforms : register(b0) {
@UNIFORMS@
};

void cover(uint vertex : SV_VertexID, out float4 position : SV_Position, out float2 uv : TEXCOORD0) {
    uv = float2(vertex & 1, vertex >> 1) * 2.0;
    position = float4(uv.x * 2.0 - 1.0, 1.0 - uv.y * 2.0, 0.0, 1.0);
}
