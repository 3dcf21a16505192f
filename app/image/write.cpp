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
    //                        depths          grey   alpha  ICC    xy     cICP   quality, lossless
    {"PNG",          "png",  bits8,  bits16, true,  true,  true,  true,  true,  false, true,  any,   write_png},
    {"JPEG",         "jpg",  bits8,  bits8,  true,  false, true,  false, false, true,  false, 65500, write_jpeg},
    {"WebP",         "webp", bits8,  bits8,  false, true,  true,  false, false, true,  true,  16383, write_webp},
    {"AVIF",         "avif", bits8,  bits16, false, true,  true,  false, true,  true,  false, 16384, write_avif},
    {"JPEG XL",      "jxl",  bits8,  floats, true,  true,  true,  false, true,  true,  true,  any,   write_jxl},
    {"TIFF",         "tif",  bits8,  floats, true,  true,  true,  false, false, false, true,  any,   write_tiff},
    {"Radiance HDR", "hdr",  floats, floats, false, false, false, false, false, false, false, any,   write_hdr},
    {"OpenEXR",      "exr",  floats, floats, true,  true,  false, true,  false, false, true,  any,   write_exr},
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
    if (!color.icc_profile.empty() && (!format.has_profile || layout.is_grey() != input.layout.is_grey())) {
        lose("ICC profile");
        color.icc_profile.clear();
    }
    if (!format.has_cicp) color.cicp.clear();
    if (!format.has_primaries) {
        if (!has_srgb_primaries(color) && color.cicp.empty()) lose("primaries");
        color.primaries.reset();
    }
    if (format.write != write_png) color.png_gamma.reset();
    // With nothing left to declare another curve, integers are written with sRGB's.
    if (color.curves && color.icc_profile.empty() && color.cicp.empty() && !color.png_gamma) {
        if (layout.depth != floats && input.layout.depth != floats)
            notices.push_back(
                cat(format.name, " cannot carry the input's gamma, so the values are converted to sRGB"));
        color.curves.reset();
    }
    return color;
}

void tell_lost_metadata(const Image& image, const Format& format, Notices& notices) {
    const Metadata& metadata = image.metadata;
    if (format.shallowest == floats && !(metadata.exif.empty() && metadata.xmp.empty()))
        notices.push_back(cat(format.name, " cannot carry EXIF or XMP"));
    if (format.write == write_tiff && !metadata.exif.empty())
        notices.emplace_back(
            "of EXIF, TIFF gets only the camera's name, the date, the author and the description");
    if (!metadata.exr_windows || format.write == write_exr) return;
    if (metadata.exr_windows->display != std::array{0, 0, image.width - 1, image.height - 1})
        notices.emplace_back("the input's data window is used, which is not its display window");
    if (metadata.exr_windows->pixel_aspect != 1.0f)
        notices.emplace_back("the input's pixels are not square, and this format takes them to be");
}

}  // namespace

const Format* find_format(std::string name) {
    name = in_capitals(std::move(name));
    if (name == "JPEG" || name == "JPE" || name == "JFIF") name = "JPG";
    if (name == "TIFF") name = "TIF";
    const auto found = std::ranges::find_if(
        formats, [&name](const Format& format) { return name == in_capitals(format.extension); });
    return found == formats.end() ? nullptr : &*found;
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
        notices.push_back(cat(format.name, " holds ",
                              layout.depth == bits8        ? 8
                              : format.write == write_avif ? 12
                                                           : 16,
                              " bits, fewer than the input has",
                              brightest_value(input) > 1.0f ? "; values above 1 are clipped" : ""));
    }
    if (format.write == write_avif && layout.depth == bits16 && input.layout.depth == bits16 &&
        !input.metadata.was_lossy)
        notices.emplace_back("AVIF is written with 12 bits, fewer than the input has");
    if (input.layout.is_grey() && !is_grey)
        notices.push_back(cat(format.name, " has no grey form; it is written as RGB"));
    return {layout, carried_color(input, layout, format, notices)};
}

void write_image(const std::string& path, Image image, const Format& format, Quality quality,
                 Notices& notices) {
    try {
        if (std::max(image.width, image.height) > format.longest_side) {
            fail(format.name, " holds at most ", format.longest_side, " pixels a side; use PNG or TIFF");
        }
        tell_lost_metadata(image, format, notices);
        if (image.layout.has_alpha() && !format.has_alpha) {
            if (!is_opaque(image))
                notices.push_back(cat(format.name, " has no alpha; ",
                                      image.color.alpha_is_data ? "that channel is left out"
                                                                : "the picture is laid over white"));
            image = flatten(image);
        }
        if (image.layout.depth == floats && !image.color.icc_profile.empty())
            change_curve_of_floats(image, to_code);
        OutputFile file(path);
        format.write(file.get(), image, quality);
        file.commit();
    } catch (const Failure& failure) {
        fail(path == "-" ? "standard output" : path, ": ", failure.what());
    }
}

}  // namespace glblur::image
