// PNG through libpng: stb ignores the colour chunks and checksums, and writes only 8 bits.
#include "image/codecs.hpp"

#ifdef GLBLUR_HAS_PNG
#include <png.h>

#include <bit>
#include <cmath>
#include <cstring>

#include "image/pixels.hpp"

namespace glblur::image {
namespace {

// Chunks that only newer versions of libpng know.
constexpr std::array<png_byte, 10> extra_chunks{'c', 'I', 'C', 'P', 0, 'a', 'c', 'T', 'L', 0};
constexpr double metres_in_an_inch = 0.0254;
constexpr const char* xmp_key = "XML:com.adobe.xmp";

struct PngTrouble {
    std::jmp_buf target{};
    std::array<char, 200> message{};
};

[[noreturn]] void on_error(png_structp png, png_const_charp message) {
    auto* trouble = static_cast<PngTrouble*>(png_get_error_ptr(png));
    std::strncpy(trouble->message.data(), message, trouble->message.size() - 1);
    std::longjmp(trouble->target, 1);
}

void ignore_warning(png_structp /*png*/, png_const_charp /*message*/) {}

void read_color(png_structp png, png_infop info, Image& image, Notices& notices) {
    Color& color = image.color;
    double gamma = 0.0;
    int intent = 0;
    std::array<double, 8> xy{};
    png_charp name = nullptr;
    png_bytep profile = nullptr;
    png_uint_32 length = 0;
    if (png_get_iCCP(png, info, &name, &intent, &profile, &length) != 0) {
        adopt_icc_profile(image, {profile, length}, notices);
    } else if (png_get_sRGB(png, info, &intent) != 0) {
        color.png_srgb_intent = intent;
    } else {
        if (png_get_gAMA(png, info, &gamma) != 0) color.png_gamma = gamma;
        // Files that say 2.2 mean sRGB.
        if (gamma > 0.0 && std::abs(1.0 / gamma - 2.2) > 0.05)
            color.curves =
                curves_from([gamma](double code, int /*channel*/) { return std::pow(code, 1.0 / gamma); });
        if (png_get_cHRM(png, info, xy.data(), &xy[1], &xy[2], &xy[3], &xy[4], &xy[5], &xy[6], &xy[7]) != 0)
            color.primaries = xy;
    }

    png_unknown_chunkp chunks = nullptr;
    const int count = png_get_unknown_chunks(png, info, &chunks);
    for (const png_unknown_chunk& chunk : std::span(chunks, count)) {
        if (std::memcmp(chunk.name, "acTL", 4) == 0) notices.emplace_back(first_frame_notice);
        if (std::memcmp(chunk.name, "cICP", 4) != 0 || chunk.size != 4) continue;
        // This chunk outranks the older ones.
        if (color.icc_profile.empty()) color = {};
        adopt_cicp(image, chunk.data[0], chunk.data[1], notices);
        color.cicp.assign(chunk.data, chunk.data + chunk.size);
    }
}

// Returns the orientation.
int read_metadata(png_structp png, png_infop info, Image& image, Notices& notices) {
    image.metadata.set_resolution(png_get_x_pixels_per_meter(png, info),
                                  png_get_y_pixels_per_meter(png, info), metres_in_an_inch);
    png_textp texts = nullptr;
    const int count = png_get_text(png, info, &texts, nullptr);
    for (const png_text& text : std::span(texts, count)) {
        if (std::strcmp(text.key, xmp_key) == 0) image.metadata.xmp = text.text;
    }
    png_bytep exif = nullptr;
    png_uint_32 length = 0;
    png_get_eXIf_1(png, info, &length, &exif);
    return adopt_exif(image, {exif, length}, notices);
}

void write_metadata(png_structp png, png_infop info, const Metadata& metadata,
                    std::vector<std::uint8_t>& exif) {
    if (metadata.dots_per_inch) {
        const auto [across, down] = *metadata.dots_per_inch;
        png_set_pHYs(png, info, std::lround(across / metres_in_an_inch),
                     std::lround(down / metres_in_an_inch), PNG_RESOLUTION_METER);
    }
    if (!exif.empty()) png_set_eXIf_1(png, info, static_cast<png_uint_32>(exif.size()), exif.data());
    png_text xmp{};
    xmp.compression = PNG_ITXT_COMPRESSION_NONE;
    xmp.key = const_cast<char*>(xmp_key);
    xmp.text = const_cast<char*>(metadata.xmp.c_str());
    if (!metadata.xmp.empty()) png_set_text(png, info, &xmp, 1);
}

void write_color(png_structp png, png_infop info, const Color& color) {
    if (!color.icc_profile.empty()) {
        png_set_iCCP(png, info, "ICC profile", 0, color.icc_profile.data(),
                     static_cast<png_uint_32>(color.icc_profile.size()));
    }
    if (color.png_srgb_intent) png_set_sRGB(png, info, *color.png_srgb_intent);
    if (color.png_gamma) png_set_gAMA(png, info, *color.png_gamma);
    if (color.primaries) {
        const std::array<double, 8>& xy = *color.primaries;
        png_set_cHRM(png, info, xy[0], xy[1], xy[2], xy[3], xy[4], xy[5], xy[6], xy[7]);
    }
    png_write_info(png, info);
    if (!color.cicp.empty()) png_write_chunk(png, extra_chunks.data(), color.cicp.data(), color.cicp.size());
}

}  // namespace

Image read_png(std::FILE* file, Notices& notices) {
    PngTrouble trouble;
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &trouble, on_error, ignore_warning);
    png_infop info = png_create_info_struct(png);
    const AtExit release([&] { png_destroy_read_struct(&png, &info, nullptr); });
    const auto attempt = [&](const auto& steps) {
        if (info != nullptr && runs_without_jump(trouble.target, steps)) return;
        if (std::feof(file) != 0) fail_cut_off();
        fail_damaged("PNG", trouble.message.data());
    };

    attempt([&] {
        png_init_io(png, file);
        png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
        png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_ALWAYS, extra_chunks.data(), 2);
        png_read_info(png, info);
    });
    check_dimensions(png_get_image_width(png, info), png_get_image_height(png, info));
    int passes = 1;
    attempt([&] {
        png_set_expand(png);
        if constexpr (std::endian::native == std::endian::little) png_set_swap(png);
        passes = png_set_interlace_handling(png);
        png_read_update_info(png, info);
    });
    Image image(
        png_get_image_width(png, info), png_get_image_height(png, info),
        {png_get_channels(png, info), png_get_bit_depth(png, info) == 16 ? Depth::bits16 : Depth::bits8});
    attempt([&] {
        for (int pass = 0; pass < passes; ++pass) {
            for (int y = 0; y < image.height; ++y) png_read_row(png, image.row(y), nullptr);
        }
    });
    if (!runs_without_jump(trouble.target, [&] { png_read_end(png, info); })) {
        if (std::feof(file) == 0) fail_damaged("PNG", trouble.message.data());
        notices.emplace_back(no_trailer_notice);
    }
    read_color(png, info, image, notices);
    const int orientation = read_metadata(png, info, image, notices);
    return orient(std::move(image), orientation);
}

void write_png(std::FILE* file, const Image& image, Quality /*quality*/) {
    PngTrouble trouble;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, &trouble, on_error, ignore_warning);
    png_infop info = png_create_info_struct(png);
    const AtExit release([&] { png_destroy_write_struct(&png, &info); });
    std::vector<std::uint8_t> exif = exif_to_write(image.metadata, false);
    const bool written =
        info != nullptr && runs_without_jump(trouble.target, [&] {
            png_init_io(png, file);
            png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
            png_set_benign_errors(png, 1);  // libpng frowns on some common sRGB profiles
            // A blurred picture is predicted so well by one filter that more effort buys little.
            png_set_filter(png, 0, PNG_FILTER_PAETH);
            png_set_compression_level(png, 3);
            png_set_IHDR(png, info, image.width, image.height, image.layout.depth == Depth::bits16 ? 16 : 8,
                         (image.layout.is_grey() ? 0 : PNG_COLOR_MASK_COLOR) |
                             (image.layout.has_alpha() ? PNG_COLOR_MASK_ALPHA : 0),
                         PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
            write_metadata(png, info, image.metadata, exif);
            write_color(png, info, image.color);
            if constexpr (std::endian::native == std::endian::little) png_set_swap(png);
            for (int y = 0; y < image.height; ++y) png_write_row(png, image.row(y));
            png_write_end(png, nullptr);
        });
    if (!written) fail_to_write(file, trouble.message.data());
}

}  // namespace glblur::image
#else
namespace glblur::image {

Image read_png(std::FILE* file, Notices& notices) {
    notices.emplace_back("this build has no libpng, so the file's colour chunks are ignored");
    return read_with_stb(file, notices);
}

void write_png(std::FILE* file, const Image& image, Quality /*quality*/) {
    if (image.layout.depth != Depth::bits8) fail_left_out("16-bit PNG", "libpng");
    write_png_with_stb(file, image);
}

}  // namespace glblur::image
#endif
