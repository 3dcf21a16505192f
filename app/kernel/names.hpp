// One table of names for each enum, shared by the command line, the panel and the exporter.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "glblur/effects.hpp"
#include "glblur/export.hpp"
#include "glblur/kernel.hpp"
#include "glblur/options.hpp"

namespace glblur {

template <class Enum>
struct Named {
    Enum value;
    const char* name;
    const char* help;
};

// The argument only selects the overload.
constexpr auto names_of(Method /*tag*/) {
    return std::to_array<Named<Method>>({
        {Method::automatic, "auto", "The cheapest plan within the tolerance"},
        {Method::linear, "linear", "Two full-size passes, two taps to a fetch"},
        {Method::pyramid, "pyramid", "The same two passes on a smaller image"},
        {Method::separable, "separable", "Two full-size passes, one fetch for each tap"},
        {Method::naive, "naive", "The whole 2-D matrix in one pass"},
        {Method::box, "box", "Repeated moving averages; an approximation"},
        {Method::fft, "fft", "Multiplication in the frequency domain"},
        {Method::kawase, "kawase", "The dual filter of compositors; an approximation"},
        {Method::reference, "reference", "The exact blur, in doubles on the CPU"},
    });
}

constexpr auto names_of(Edge /*tag*/) {
    return std::to_array<Named<Edge>>({
        {Edge::clamp, "clamp", "The border pixel repeats"},
        {Edge::mirror, "mirror", "The picture is reflected"},
        {Edge::wrap, "wrap", "The picture tiles"},
        {Edge::transparent, "transparent", "Outside is transparent, so the border fades"},
        {Edge::renormalize, "renormalize", "Only pixels inside the picture count"},
    });
}

constexpr auto names_of(Space /*tag*/) {
    return std::to_array<Named<Space>>({
        {Space::linear, "linear", "Average light, as a lens does"},
        {Space::encoded, "encoded", "Average sRGB codes, as CSS and most editors do"},
    });
}

constexpr auto names_of(KernelShape /*tag*/) {
    return std::to_array<Named<KernelShape>>({
        {KernelShape::sampled, "sampled", "The Gaussian at each pixel's centre"},
        {KernelShape::integrated, "integrated", "The Gaussian's mean over each pixel"},
        {KernelShape::discrete, "discrete", "Bessel weights, whose variances add exactly"},
        {KernelShape::binomial, "binomial", "A row of Pascal's triangle"},
    });
}

constexpr auto names_of(Window /*tag*/) {
    return std::to_array<Named<Window>>({
        {Window::none, "none", "A hard cut"},
        {Window::hann, "hann", "A raised cosine that falls to zero"},
        {Window::hamming, "hamming", "A raised cosine that falls to 0.08"},
        {Window::blackman, "blackman", "A narrower taper with lower side lobes"},
    });
}

constexpr auto names_of(Tuning /*tag*/) {
    return std::to_array<Named<Tuning>>({
        {Tuning::automatic, "auto", "Whichever suits the renderer"},
        {Tuning::gpu, "gpu", "Few bytes, passes and programs"},
        {Tuning::software, "software", "Few fetches"},
    });
}

constexpr auto names_of(RadiusConvention /*tag*/) {
    return std::to_array<Named<RadiusConvention>>({
        {RadiusConvention::css_blur, "css", "CSS blur(r)"},
        {RadiusConvention::box_shadow, "box-shadow", "CSS box-shadow"},
        {RadiusConvention::box_shadow, "canvas", "canvas shadowBlur"},
        {RadiusConvention::skia, "skia", "Skia shadows"},
        {RadiusConvention::skia, "android", "Android shadows"},
        {RadiusConvention::skia, "flutter", "Flutter shadows"},
        {RadiusConvention::opencv, "opencv", "OpenCV's ksize"},
    });
}

constexpr auto names_of(VariableBlur::Mask /*tag*/) {
    using Mask = VariableBlur::Mask;
    return std::to_array<Named<Mask>>({
        {Mask::linear, "linear", "Sharp at one end and blurred at the other"},
        {Mask::band, "tilt-shift", "Sharp along a line"},
        {Mask::radial, "radial", "Sharp around a point"},
    });
}

constexpr auto names_of(RadialBlur::Motion /*tag*/) {
    return std::to_array<Named<RadialBlur::Motion>>({
        {RadialBlur::Motion::zoom, "zoom", "Towards and away from a point"},
        {RadialBlur::Motion::spin, "spin", "Around a point"},
    });
}

constexpr auto names_of(ExportTarget /*tag*/) {
    return std::to_array<Named<ExportTarget>>({
        {ExportTarget::glsl330, "glsl330", "Desktop OpenGL 3.3"},
        {ExportTarget::essl300, "essl300", "OpenGL ES 3 and WebGL 2"},
        {ExportTarget::essl100, "essl100", "OpenGL ES 2 and WebGL 1"},
        {ExportTarget::webgl, "webgl", "An HTML page that blurs a picture dropped on it"},
        {ExportTarget::shadertoy, "shadertoy", "The code of each Shadertoy tab"},
        {ExportTarget::hlsl, "hlsl", "Direct3D 11 and Unity"},
        {ExportTarget::wgsl, "wgsl", "WebGPU"},
        {ExportTarget::mpv, "mpv", "A user shader for the mpv video player"},
        {ExportTarget::json, "json", "The plan itself, as data"},
    });
}

// Empty for a value that is not in the table.
template <class Enum>
const char* name_of(Enum value) {
    for (const auto& entry : names_of(value)) {
        if (entry.value == value) return entry.name;
    }
    return "";
}

template <class Enum>
std::optional<Enum> from_name(std::string_view name) {
    for (const auto& entry : names_of(Enum{})) {
        if (entry.name == name) return entry.value;
    }
    return std::nullopt;
}

template <class Enum>
std::string list_names() {
    std::string list;
    for (const auto& entry : names_of(Enum{})) list.append(list.empty() ? "" : ", ").append(entry.name);
    return list;
}

}  // namespace glblur
