// glblur_d3d11.h: a true Gaussian blur at any sigma, for Direct3D 11 (feature level 10), in C++17.
//
//     glblur_d3d11 blur(device);                                   // once; link d3dcompiler
//     if (!blur.apply(context, source_view, target_view, sigma))   // the back buffer's view, or any other
//         std::puts(blur.error());
//
// Sigma is in pixels, from 0 to 1000, and may change every frame: only a new size allocates. For values up to white
// the result is within one 8-bit code of the exact blur in linear light. Edges are clamped, and alpha is
// premultiplied. _SRGB and float views hold light; any other is taken to hold sRGB codes, as a swap chain's does.
//
// The source is the top level of a 2-D texture, and the result is stretched to the target, which may be the same
// texture. The passes go through a deferred context, so yours keeps all its state. Keep glblur_mini.h, which has the
// planner, beside this file.
//
// Use this freely, with no attribution.
#pragma once

#include <d3d11.h>
#include <d3dcompiler.h>
#include <wrl/client.h>

#include <algorithm>
#include <array>
#include <cstddef>

#include "glblur_mini.h"

inline constexpr char glblur_d3d11_shaders[] = R"(
Texture2D<float4> image : register(t0);
SamplerState bilinear : register(s0);
cbuffer Settings : register(b0) { float4 map; float4 taps; float4 mode; };

void cover(uint index : SV_VertexID, out float2 place : TEXCOORD0, out float4 position : SV_Position) {
    float2 uv = float2(index & 1, index >> 1) * 2.0;
    place = uv * map.xy + map.zw;
    position = float4(uv.x * 2.0 - 1.0, 1.0 - uv.y * 2.0, 0.0, 1.0);
}
float4 fetch(float2 at) { return image.SampleLevel(bilinear, at, 0.0); }
float3 to_light(float3 c) {
    return lerp(pow((max(c, 0.04045) + 0.055) / 1.055, 2.4), c / 12.92, step(c, 0.04045));
}
float3 to_codes(float3 c) {
    return lerp(1.055 * pow(max(c, 0.0031308), 1.0 / 2.4) - 0.055, c * 12.92, step(c, 0.0031308));
}
// Two texels to a fetch, placed on the grid of 1/256 that a GPU's filter has. That grid would lose a tiny
// weight beside a large one, so below sigma 0.6 each texel is fetched alone.
float4 gaussian(float2 at, float2 stride, float sigma, float first) {
    float falloff = -0.5 / max(sigma * sigma, 0.01);
    float pairs = step(0.6, sigma);
    float4 sum = 0.0;
    float total = 0.0;
    [loop] for (float inner = first; inner - 0.5 <= 4.0 * sigma; inner += 1.0 + pairs) {
        float outer = exp(falloff * (inner + 1.0) * (inner + 1.0)) * pairs;
        float weight = exp(falloff * inner * inner) * min(inner + 0.5, 1.0) + outer;
        float2 offset = stride * (inner + floor(256.0 * outer / weight + 0.5) / 256.0);
        sum += (fetch(at - offset) + fetch(at + offset)) * weight;
        total += 2.0 * weight;
    }
    return sum / total;
}
float4 blurred(float2 at) {
    [branch] if (mode.x == 2.0) return gaussian(at, taps.xy, taps.z, taps.w);
    [branch] if (mode.x == 0.0) return fetch(at);
    float2 across = float2(taps.x, -taps.y);
    return (fetch(at - taps.xy) + fetch(at + taps.xy) + fetch(at - across) + fetch(at + across)) * 0.25;
}
float4 blur(float2 place : TEXCOORD0) : SV_Target {
    // The gain evens out GPUs that cut half floats off and those that round them.
    float4 color = blurred(place) * 1.00017;
    [branch] if (mode.y > 0.0) color.rgb = to_light(color.rgb);
    [branch] if (mode.w > 0.0) color.rgb = to_codes(color.rgb);
    return color;
})";

class glblur_d3d11 {
public:
    explicit glblur_d3d11(ID3D11Device* device) : device_(device) {
        const Com<ID3DBlob> vertex = compile("cover", "vs_4_0");
        const Com<ID3DBlob> pixel = compile("blur", "ps_4_0");
        D3D11_SAMPLER_DESC sampler{};
        sampler.Filter = D3D11_FILTER_MIN_MAG_MIP_LINEAR;
        sampler.AddressU = sampler.AddressV = sampler.AddressW = D3D11_TEXTURE_ADDRESS_CLAMP;
        sampler.ComparisonFunc = D3D11_COMPARISON_NEVER;
        const D3D11_BUFFER_DESC buffer{offsetof(glblur_mini_pass, image), D3D11_USAGE_DEFAULT,
                                       D3D11_BIND_CONSTANT_BUFFER, 0, 0, 0};
        is_ready_ = device && vertex && pixel &&
            SUCCEEDED(device->CreateVertexShader(vertex->GetBufferPointer(), vertex->GetBufferSize(), nullptr, &vertex_)) &&
            SUCCEEDED(device->CreatePixelShader(pixel->GetBufferPointer(), pixel->GetBufferSize(), nullptr, &pixel_)) &&
            SUCCEEDED(device->CreateSamplerState(&sampler, &sampler_)) &&
            SUCCEEDED(device->CreateBuffer(&buffer, nullptr, &settings_)) &&
            SUCCEEDED(device->CreateDeferredContext(0, &recorder_));
    }

    // False, with nothing drawn, where error() has something to say.
    bool apply(ID3D11DeviceContext* context, ID3D11ShaderResourceView* source, ID3D11RenderTargetView* target,
               float sigma) {
        error_ = draw(context, source, target, sigma);
        return error_ == nullptr;
    }

    const char* error() const { return error_; }

private:
    template <class Interface>
    using Com = Microsoft::WRL::ComPtr<Interface>;

    struct Image {
        Com<ID3D11ShaderResourceView> read;
        Com<ID3D11RenderTargetView> write;
    };

    static Com<ID3DBlob> compile(const char* entry, const char* profile) {
        Com<ID3DBlob> code;
        D3DCompile(glblur_d3d11_shaders, sizeof glblur_d3d11_shaders - 1, "glblur", nullptr, nullptr, entry, profile,
                   0, 0, &code, nullptr);
        return code;
    }

    static bool holds_codes(DXGI_FORMAT format) {
        constexpr DXGI_FORMAT of_light[] = {
            DXGI_FORMAT_R8G8B8A8_UNORM_SRGB, DXGI_FORMAT_B8G8R8A8_UNORM_SRGB, DXGI_FORMAT_B8G8R8X8_UNORM_SRGB,
            DXGI_FORMAT_BC1_UNORM_SRGB,      DXGI_FORMAT_BC2_UNORM_SRGB,      DXGI_FORMAT_BC3_UNORM_SRGB,
            DXGI_FORMAT_BC7_UNORM_SRGB,      DXGI_FORMAT_BC6H_UF16,           DXGI_FORMAT_BC6H_SF16,
            DXGI_FORMAT_R11G11B10_FLOAT,     DXGI_FORMAT_R9G9B9E5_SHAREDEXP,  DXGI_FORMAT_R16_FLOAT,
            DXGI_FORMAT_R16G16_FLOAT,        DXGI_FORMAT_R16G16B16A16_FLOAT,  DXGI_FORMAT_R32_FLOAT,
            DXGI_FORMAT_R32G32_FLOAT,        DXGI_FORMAT_R32G32B32_FLOAT,     DXGI_FORMAT_R32G32B32A32_FLOAT};
        return std::count(std::begin(of_light), std::end(of_light), format) == 0;
    }

    // Zeros if it is no view of a 2-D texture.
    static D3D11_TEXTURE2D_DESC texture_of(ID3D11View* view) {
        Com<ID3D11Resource> resource;
        Com<ID3D11Texture2D> texture;
        D3D11_TEXTURE2D_DESC description{};
        if (view) view->GetResource(&resource);
        if (resource && SUCCEEDED(resource.As(&texture))) texture->GetDesc(&description);
        return description;
    }

    bool allocate(int width, int height, bool decodes) {
        if (width == width_ && height == height_ && (!decodes || images_.back().read)) return true;
        int sizes[GLBLUR_MINI_IMAGES][2] = {};
        glblur_mini_image_sizes(sizes, width, height);
        images_ = {};
        width_ = 0;
        for (int index = 0; index < GLBLUR_MINI_IMAGES - (decodes ? 0 : 1); ++index) {
            const D3D11_TEXTURE2D_DESC description{
                UINT(sizes[index][0]), UINT(sizes[index][1]), 1, 1, DXGI_FORMAT_R16G16B16A16_FLOAT, {1, 0},
                D3D11_USAGE_DEFAULT, D3D11_BIND_SHADER_RESOURCE | D3D11_BIND_RENDER_TARGET, 0, 0};
            Com<ID3D11Texture2D> texture;
            if (FAILED(device_->CreateTexture2D(&description, nullptr, &texture)) ||
                FAILED(device_->CreateShaderResourceView(texture.Get(), nullptr, &images_[index].read)) ||
                FAILED(device_->CreateRenderTargetView(texture.Get(), nullptr, &images_[index].write)))
                return false;
        }
        width_ = width;
        height_ = height;
        return true;
    }

    const char* draw(ID3D11DeviceContext* context, ID3D11ShaderResourceView* source, ID3D11RenderTargetView* target,
                     float sigma) {
        if (!is_ready_) return "it needs feature level 10, d3dcompiler_47.dll, and a device that is not single-threaded";
        const D3D11_TEXTURE2D_DESC from = texture_of(source), to = texture_of(target);
        if (!context || from.Width == 0 || to.Width == 0) return "it needs a context, and two views of 2-D textures";
        if (from.SampleDesc.Count > 1) return "the source is multisampled; resolve it first";
        D3D11_SHADER_RESOURCE_VIEW_DESC read;
        D3D11_RENDER_TARGET_VIEW_DESC written;
        source->GetDesc(&read);
        target->GetDesc(&written);
        glblur_mini_plan plan;
        const int width = int(from.Width), height = int(from.Height);
        if (const char* error = glblur_mini_make_plan(&plan, width, height, sigma, holds_codes(read.Format))) return error;
        if (!allocate(width, height, holds_codes(read.Format))) return "there is no memory for images of this size";
        glblur_mini_pass& last = plan.passes[plan.count - 1];
        last.mode[3] = holds_codes(written.Format) ? 1.0f : 0.0f;
        last.width = int(to.Width);
        last.height = int(to.Height);

        recorder_->IASetPrimitiveTopology(D3D11_PRIMITIVE_TOPOLOGY_TRIANGLELIST);
        recorder_->VSSetShader(vertex_.Get(), nullptr, 0);
        recorder_->PSSetShader(pixel_.Get(), nullptr, 0);
        recorder_->VSSetConstantBuffers(0, 1, settings_.GetAddressOf());
        recorder_->PSSetConstantBuffers(0, 1, settings_.GetAddressOf());
        recorder_->PSSetSamplers(0, 1, sampler_.GetAddressOf());
        for (const glblur_mini_pass* pass = plan.passes; pass <= &last; ++pass) {
            const D3D11_VIEWPORT viewport{0, 0, float(pass->width), float(pass->height), 0, 1};
            ID3D11ShaderResourceView* const none = nullptr;
            recorder_->UpdateSubresource(settings_.Get(), 0, nullptr, pass, 0, 0);
            recorder_->OMSetRenderTargets(1, pass == &last ? &target : images_[pass->image].write.GetAddressOf(), nullptr);
            recorder_->RSSetViewports(1, &viewport);
            recorder_->PSSetShaderResources(0, 1, &source);
            recorder_->Draw(3, 0);
            recorder_->PSSetShaderResources(0, 1, &none);  // the next pass may write it
            if (pass != &last) source = images_[pass->image].read.Get();
        }
        Com<ID3D11CommandList> commands;
        if (FAILED(recorder_->FinishCommandList(FALSE, &commands))) return "the device is lost, or out of memory";
        context->ExecuteCommandList(commands.Get(), TRUE);
        return nullptr;
    }

    Com<ID3D11Device> device_;
    Com<ID3D11DeviceContext> recorder_;
    Com<ID3D11VertexShader> vertex_;
    Com<ID3D11PixelShader> pixel_;
    Com<ID3D11SamplerState> sampler_;
    Com<ID3D11Buffer> settings_;
    std::array<Image, GLBLUR_MINI_IMAGES> images_;
    int width_ = 0, height_ = 0;
    bool is_ready_ = false;
    const char* error_ = nullptr;
};
