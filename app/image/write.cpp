#include "image/write.hpp"

#include <algorithm>
#include <cmath>

#include "image/file.hpp"
#include "image/pixels.hpp"

namespace glblur::image {
namespace {

using enum Depth;
constexpr int any = max_side;

// clang-format off
constexpr auto formats = std::to_array<Format>({
    //                        depths          grey   alpha  ICC    xy     quality
    {"PNG",          "png",  bits8,  bits16, true,  true,  true,  true,  false, any,   write_png},
    {"JPEG",         "jpg",  bits8,  bits8,  true,  false, true,  false, true,  65500, write_jpeg},
    {"WebP",         "webp", bits8,  bits8,  false, true,  true,  false, true,  16383, write_webp},
    {"TIFF",         "tif",  bits8,  floats, true,  true,  true,  false, false, any,   write_tiff},
    {"Radiance HDR", "hdr",  floats, floats, false, false, false, false, false, any,   write_hdr},
    {"OpenEXR",      "exr",  floats, floats, true,  true,  false, true,  false, any,   write_exr},
});
// clang-format on

bool has_srgb_primaries(const Color& color) {
    constexpr std::array<double, 8> srgb{0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06};
    return std::ranges::equal(color.primaries.value_or(srgb), srgb,
                              [](double a, double b) { return std::abs(a - b) < 0.002; });
}

Color carried_color(const Image& input, Layout layout, const Format& format, Notices& notices) {
    Color color = input.color;
    const auto lose = [&](const char* what) {
        notices.push_back(cat(format.name, " cannot carry the input's ", what, ", so colours may shift"));
    };
    const bool changes_curve =
        (input.layout.depth == floats) != (layout.depth == floats) && color.exponent != 1.0;
    if (!color.icc_profile.empty() &&
        (!format.has_profile || changes_curve || layout.is_grey() != input.layout.is_grey())) {
        lose("ICC profile");
        color.icc_profile.clear();
    }
    if (!format.has_primaries) {
        if (!has_srgb_primaries(color)) lose("primaries");
        color.primaries.reset();
    }
    if (format.write != write_png) {
        if (!color.png_cicp.empty() && color.icc_profile.empty()) lose("cICP chunk");
        color.png_cicp.clear();
        color.png_gamma.reset();
    }
    // With nothing left to declare another curve, integers are written with sRGB's.
    if (color.exponent && color.icc_profile.empty() && color.png_cicp.empty() && !color.png_gamma) {
        if (layout.depth != floats && input.layout.depth != floats) {
            notices.push_back(
                cat(format.name, " cannot carry the input's gamma, so the values are converted to sRGB"));
        }
        color.exponent.reset();
    }
    return color;
}

}  // namespace

const Format* find_format(std::string name) {
    for (char& letter : name)
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    if (name == "jpeg" || name == "jpe" || name == "jfif") name = "jpg";
    if (name == "tiff") name = "tif";
    const auto* found =
        std::ranges::find_if(formats, [&name](const Format& format) { return name == format.extension; });
    return found == formats.end() ? nullptr : found;
}

const Format* format_of_extension(const std::filesystem::path& path) {
    return path.has_extension() ? find_format(path.extension().string().substr(1)) : nullptr;
}

const Format& format_of_path(const std::string& path) {
    const Format* format = format_of_extension(path);
    if (format == nullptr)
        fail_usage(path, ": its extension names no format that glblur writes; use one of ",
                   writable_extensions);
    return *format;
}

Destination destination_for(const Image& input, bool gains_alpha, const Format& format, Notices& notices) {
    const bool is_grey = input.layout.is_grey() && format.has_grey;
    const Layout layout{(is_grey ? 1 : 3) + (input.layout.has_alpha() || gains_alpha ? 1 : 0),
                        std::clamp(input.layout.depth, format.shallowest, format.deepest)};
    if (layout.depth < input.layout.depth) {
        notices.push_back(cat(format.name, " holds ", layout.depth == bits8 ? 8 : 16,
                              " bits, fewer than the input has",
                              brightest_value(input) > 1.0f ? "; values above 1 are clipped" : ""));
    }
    if (input.layout.is_grey() && !is_grey)
        notices.push_back(cat(format.name, " has no grey form; it is written as RGB"));
    return {layout, carried_color(input, layout, format, notices)};
}

void write_image(const std::string& path, const Image& image, const Format& format, Quality quality,
                 Notices& notices) {
    try {
        if (std::max(image.width, image.height) > format.longest_side) {
            fail(format.name, " holds at most ", format.longest_side, " pixels a side; use PNG or TIFF");
        }
        Image flat;
        if (image.layout.has_alpha() && !format.has_alpha) {
            if (!is_opaque(image))
                notices.push_back(cat(format.name, " has no alpha; the picture is laid over white"));
            flat = flatten(image);
        }
        OutputFile file(path);
        format.write(file.get(), flat.width > 0 ? flat : image, quality);
        file.commit();
    } catch (const Failure& failure) {
        fail(path == "-" ? "standard output" : path, ": ", failure.what());
    }
}

}  // namespace glblur::image
