// TIFF through libtiff.
#include "image/codecs.hpp"

#ifdef GLBLUR_HAS_TIFF
#include <tiffio.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "image/file.hpp"
#include "image/pixels.hpp"

namespace glblur::image {
namespace {

thread_local std::array<char, 200> tiff_error{};

using Tiff = std::unique_ptr<TIFF, decltype(&TIFFClose)>;

std::FILE* tiff_file(thandle_t handle) {
    return static_cast<std::FILE*>(handle);
}

Tiff open_tiff(std::FILE* file, const char* mode) {
    TIFFSetWarningHandler(nullptr);
    TIFFSetErrorHandler([](const char* /*module*/, const char* format, va_list arguments) {
        std::vsnprintf(tiff_error.data(), tiff_error.size(), format, arguments);
    });
    tiff_error = {};
    return {TIFFClientOpen(
                "TIFF", mode, file,
                [](thandle_t handle, void* bytes, tmsize_t count) {
                    return static_cast<tmsize_t>(std::fread(bytes, 1, count, tiff_file(handle)));
                },
                [](thandle_t handle, void* bytes, tmsize_t count) {
                    return static_cast<tmsize_t>(std::fwrite(bytes, 1, count, tiff_file(handle)));
                },
                [](thandle_t handle, toff_t offset, int whence) {
                    const bool moved =
                        platform::seek(tiff_file(handle), static_cast<std::int64_t>(offset), whence) == 0;
                    return static_cast<toff_t>(moved ? platform::position(tiff_file(handle)) : -1);
                },
                [](thandle_t /*handle*/) { return 0; },
                [](thandle_t handle) { return static_cast<toff_t>(file_size(tiff_file(handle))); }, nullptr,
                nullptr),
            TIFFClose};
}

template <class Value = std::uint16_t>
Value field(TIFF* tiff, ttag_t tag, Value otherwise = 0) {
    TIFFGetField(tiff, tag, &otherwise);
    return otherwise;
}

// Copies the samples as they are, from strips or tiles, interleaved or in planes.
void read_samples(TIFF* tiff, Image& image) {
    const bool is_tiled = TIFFIsTiled(tiff) != 0;
    const std::size_t stored_channels = field<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL, 1);
    const bool has_planes = field(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    const int block_width = static_cast<int>(field<std::uint32_t>(tiff, TIFFTAG_TILEWIDTH, image.width));
    const int block_height = is_tiled ? static_cast<int>(field<std::uint32_t>(tiff, TIFFTAG_TILELENGTH)) : 1;
    const std::size_t sample = sample_bytes(image.layout.depth);
    const std::size_t stride = (has_planes ? 1 : stored_channels) * sample;
    Image block(block_width, block_height * static_cast<std::int64_t>(has_planes ? 1 : stored_channels),
                {1, image.layout.depth});
    if (static_cast<std::size_t>(is_tiled ? TIFFTileSize(tiff) : TIFFScanlineSize(tiff)) != block.bytes()) {
        fail_damaged("TIFF", "its blocks have the wrong size");
    }

    for (int plane = 0; plane < (has_planes ? image.layout.channels : 1); ++plane) {
        for (int top = 0; top < image.height; top += block_height) {
            for (int left = 0; left < image.width; left += block_width) {
                const tmsize_t result = is_tiled ? TIFFReadTile(tiff, block.row(0), left, top, 0, plane)
                                                 : TIFFReadScanline(tiff, block.row(0), top, plane);
                if (result < 0) fail_damaged("TIFF", tiff_error.data());
                for (int y = 0; y < std::min(block_height, image.height - top); ++y) {
                    for (int x = 0; x < std::min(block_width, image.width - left); ++x) {
                        std::memcpy(
                            image.row(top + y) + (left + x) * image.layout.pixel_bytes() + plane * sample,
                            block.row(0) + (static_cast<std::size_t>(y) * block_width + x) * stride,
                            has_planes ? sample : image.layout.pixel_bytes());
                    }
                }
            }
        }
    }
}

// Integers to straight alpha, and floats to premultiplied.
template <class Sample>
void change_alpha_form(Image& image, double top) {
    const int colors = image.layout.channels - 1;
    auto* samples = image.row<Sample>(0);
    for (std::size_t at = 0; at < image.bytes() / sizeof(Sample); at += colors + 1) {
        const double alpha = samples[at + colors] / top;
        for (Sample& value : std::span(samples + at, colors)) {
            if constexpr (std::is_floating_point_v<Sample>) {
                value *= static_cast<Sample>(alpha);
            } else if (alpha > 0.0) {
                value = static_cast<Sample>(std::min(std::round(value / alpha), top));
            }
        }
    }
}

// Palettes, bitmaps, YCbCr and CMYK, which libtiff turns into premultiplied 8-bit RGBA.
Image read_converted(TIFF* tiff, std::uint32_t width, std::uint32_t height, Layout layout) {
    Image packed(width, height, {4, Depth::bits8});
    // Asking for the file's own orientation leaves the rows as stored.
    if (TIFFReadRGBAImageOriented(tiff, width, height, packed.row<std::uint32_t>(0),
                                  field<std::uint16_t>(tiff, TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT),
                                  1) == 0) {
        fail_damaged("TIFF", tiff_error.data());
    }
    for (std::uint32_t& pixel : std::span(packed.row<std::uint32_t>(0), packed.bytes() / 4)) {
        const auto channel = [pixel](int index) { return static_cast<std::uint8_t>(pixel >> (8 * index)); };
        const std::array<std::uint8_t, 4> bytes{channel(0), channel(1), channel(2), channel(3)};
        std::memcpy(&pixel, bytes.data(), bytes.size());
    }
    if (layout.has_alpha()) change_alpha_form<std::uint8_t>(packed, 255.0);
    return convert(packed, layout, {});
}

Image read_pixels(TIFF* tiff, Notices& notices) {
    const auto width = field<std::uint32_t>(tiff, TIFFTAG_IMAGEWIDTH);
    const auto height = field<std::uint32_t>(tiff, TIFFTAG_IMAGELENGTH);
    const int bits = field<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE, 1);
    const int number = field<std::uint16_t>(tiff, TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT);
    const int photometric = field(tiff, TIFFTAG_PHOTOMETRIC);
    std::uint16_t extra_count = 0;
    std::uint16_t* extras = nullptr;
    TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &extra_count, &extras);
    const bool has_alpha = extra_count > 0 && extras[0] != EXTRASAMPLE_UNSPECIFIED;
    const bool is_grey = photometric == PHOTOMETRIC_MINISBLACK || photometric == PHOTOMETRIC_MINISWHITE;
    const int channels = (is_grey ? 1 : 3) + (has_alpha ? 1 : 0);
    const bool is_float = number == SAMPLEFORMAT_IEEEFP && bits == 32;
    const bool is_plain = (photometric == PHOTOMETRIC_MINISBLACK || photometric == PHOTOMETRIC_RGB) &&
                          field<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL, 1) >= channels &&
                          (is_float || (number == SAMPLEFORMAT_UINT && (bits == 8 || bits == 16)));
    if (!is_plain && (bits > 8 || number != SAMPLEFORMAT_UINT)) {
        fail("a TIFF with ", bits, "-bit ",
             number == SAMPLEFORMAT_IEEEFP ? "float"
             : number == SAMPLEFORMAT_INT  ? "signed"
                                           : "integer",
             " samples and photometric type ", photometric,
             " cannot be read; export it as RGB, in 8 or 16 bits or 32-bit floats");
    }
    if (photometric == PHOTOMETRIC_SEPARATED)
        notices.emplace_back("CMYK is turned into RGB without a print profile");
    if (!is_plain) return read_converted(tiff, width, height, {channels, Depth::bits8});

    Image image(width, height,
                {channels, is_float     ? Depth::floats
                           : bits == 16 ? Depth::bits16
                                        : Depth::bits8});
    read_samples(tiff, image);
    if (has_alpha && (extras[0] == EXTRASAMPLE_ASSOCALPHA) != is_float) {
        if (is_float) change_alpha_form<float>(image, 1.0);
        if (bits == 16) change_alpha_form<std::uint16_t>(image, 65535.0);
        if (bits == 8) change_alpha_form<std::uint8_t>(image, 255.0);
    }
    return image;
}

}  // namespace

Image read_tiff(std::FILE* file, Notices& notices) {
    const Tiff tiff = open_tiff(file, "rm");
    if (!tiff) fail_damaged("TIFF", tiff_error.data());
    std::uint8_t* dng_version = nullptr;
    if (TIFFGetField(tiff.get(), TIFFTAG_DNGVERSION, &dng_version) != 0) {
        fail("this is a DNG camera raw file; develop it to TIFF first, with darktable for one");
    }
    Image image = read_pixels(tiff.get(), notices);
    std::uint32_t length = 0;
    std::uint8_t* profile = nullptr;
    if (TIFFGetField(tiff.get(), TIFFTAG_ICCPROFILE, &length, &profile) != 0)
        adopt_icc_profile(image, {profile, length}, notices);
    if (TIFFLastDirectory(tiff.get()) == 0) notices.emplace_back(first_frame_notice);
    return orient(std::move(image), field(tiff.get(), TIFFTAG_ORIENTATION));
}

void write_tiff(std::FILE* file, const Image& image, Quality /*quality*/) {
    const bool is_big = image.bytes() > 3'500'000'000U;
    const Tiff tiff = open_tiff(file, is_big ? "w8" : "w");
    const auto check = [file](bool succeeded) {
        if (!succeeded) fail_to_write(file, tiff_error.data());
    };
    check(tiff != nullptr);
    const auto set = [&](ttag_t tag, auto... values) {
        check(TIFFSetField(tiff.get(), tag, values...) == 1);
    };
    const bool is_float = image.layout.depth == Depth::floats;
    set(TIFFTAG_IMAGEWIDTH, image.width);
    set(TIFFTAG_IMAGELENGTH, image.height);
    set(TIFFTAG_SAMPLESPERPIXEL, image.layout.channels);
    set(TIFFTAG_BITSPERSAMPLE, static_cast<int>(8 * sample_bytes(image.layout.depth)));
    set(TIFFTAG_SAMPLEFORMAT, is_float ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT);
    set(TIFFTAG_PHOTOMETRIC, image.layout.is_grey() ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB);
    set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
    set(TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
    set(TIFFTAG_PREDICTOR, is_float ? PREDICTOR_FLOATINGPOINT : PREDICTOR_HORIZONTAL);
    set(TIFFTAG_ROWSPERSTRIP, 32);
    const std::uint16_t alpha_form = is_float ? EXTRASAMPLE_ASSOCALPHA : EXTRASAMPLE_UNASSALPHA;
    if (image.layout.has_alpha()) set(TIFFTAG_EXTRASAMPLES, 1, &alpha_form);
    const std::vector<std::uint8_t>& profile = image.color.icc_profile;
    if (!profile.empty()) set(TIFFTAG_ICCPROFILE, static_cast<std::uint32_t>(profile.size()), profile.data());

    std::vector<std::uint8_t> row;  // the predictor changes what it is given
    for (int y = 0; y < image.height; ++y) {
        row.assign(image.row(y), image.row(y) + image.row_bytes());
        check(TIFFWriteScanline(tiff.get(), row.data(), y, 0) == 1);
    }
    check(TIFFFlush(tiff.get()) == 1);
}

}  // namespace glblur::image
#else
namespace glblur::image {

Image read_tiff(std::FILE* /*file*/, Notices& /*notices*/) {
    fail_left_out("TIFF", "libtiff");
}

void write_tiff(std::FILE* /*file*/, const Image& /*image*/, Quality /*quality*/) {
    fail_left_out("TIFF", "libtiff");
}

}  // namespace glblur::image
#endif
