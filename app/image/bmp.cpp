// BMP through stb, and its run-length forms, which stb refuses, through gdk-pixbuf's BMP loader.
#include <cstring>

#include "image/codecs.hpp"
#include "image/file.hpp"

#ifdef GLBLUR_HAS_PIXBUF
#include <gdk-pixbuf/gdk-pixbuf.h>
#endif

namespace glblur::image {
namespace {

// Where the header keeps what is needed here.
enum Offset {
    pixels_at = 10,
    header_size = 14,
    width_at = 18,
    height_at = 22,
    compression_at = 30,
    pixel_bytes_at = 34,
    color_space_at = 70
};

std::int64_t number_at(const std::vector<std::uint8_t>& bytes, std::size_t offset) {
    std::uint32_t value = 0;
    for (std::size_t index = 4; index-- > 0;)
        value = value << 8U | (offset + index < bytes.size() ? bytes[offset + index] : 0U);
    return static_cast<std::int32_t>(value);
}

Image read_run_lengths([[maybe_unused]] std::FILE* file) {
#ifdef GLBLUR_HAS_PIXBUF
    const std::vector<std::uint8_t> bytes = read_start(file, file_size(file));
    GError* error = nullptr;
    GdkPixbufLoader* loader = gdk_pixbuf_loader_new_with_type("bmp", &error);
    const AtExit release([&] {
        g_clear_error(&error);
        if (loader != nullptr) g_object_unref(loader);
    });
    if (loader == nullptr || gdk_pixbuf_loader_write(loader, bytes.data(), bytes.size(), &error) == FALSE ||
        gdk_pixbuf_loader_close(loader, &error) == FALSE || gdk_pixbuf_loader_get_pixbuf(loader) == nullptr) {
        fail_damaged("run-length BMP", error != nullptr ? error->message : "no pixels");
    }
    const GdkPixbuf* pixels = gdk_pixbuf_loader_get_pixbuf(loader);
    Image image(gdk_pixbuf_get_width(pixels), gdk_pixbuf_get_height(pixels),
                {gdk_pixbuf_get_n_channels(pixels), Depth::bits8});
    const std::size_t stride = gdk_pixbuf_get_rowstride(pixels);
    for (int y = 0; y < image.height; ++y)
        std::memcpy(image.row(y), gdk_pixbuf_read_pixels(pixels) + y * stride, image.row_bytes());
    return image;
#else
    fail_left_out("run-length BMP", "gdk-pixbuf");
#endif
}

}  // namespace

Image read_bmp(std::FILE* file, Notices& notices) {
    const std::vector<std::uint8_t> header = read_start(file, 128);
    if (number_at(header, header_size) < 40) return read_with_stb(file, notices);
    check_dimensions(number_at(header, width_at), std::abs(number_at(header, height_at)));
    if (number_at(header, header_size) >= 124 && header.size() == 128 &&
        std::memcmp(&header[color_space_at], "DEBM", 4) == 0) {
        notices.emplace_back("the ICC profile in this BMP is left out, so colours may shift");
    }
    const std::int64_t compression = number_at(header, compression_at);
    if (compression != 1 && compression != 2) return read_with_stb(file, notices);
    if (number_at(header, pixels_at) + number_at(header, pixel_bytes_at) > file_size(file)) fail_cut_off();
    return read_run_lengths(file);
}

}  // namespace glblur::image
