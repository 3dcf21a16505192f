// TIFF through libtiff.
#include "image/codecs.hpp"

#ifdef GLBLUR_HAS_TIFF
#include <tiffio.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "image/file.hpp"
#include "image/pixels.hpp"

namespace glblur::image {
namespace {

thread_local std::array<char, 200> tiff_error{};
// libtiff makes up a missing ExtraSamples tag, and only its warning tells.
thread_local bool lacked_extra_samples = false;

constexpr std::array text_tags{TIFFTAG_IMAGEDESCRIPTION, TIFFTAG_MAKE,   TIFFTAG_MODEL,    TIFFTAG_SOFTWARE,
                               TIFFTAG_DATETIME,         TIFFTAG_ARTIST, TIFFTAG_COPYRIGHT};

using Tiff = std::unique_ptr<TIFF, decltype(&TIFFClose)>;

std::FILE* tiff_file(thandle_t handle) {
    return static_cast<std::FILE*>(handle);
}

Tiff open_tiff(std::FILE* file, const char* mode) {
    lacked_extra_samples = false;
    TIFFSetWarningHandler([](const char* /*module*/, const char* format, va_list /*arguments*/) {
        lacked_extra_samples |= std::strstr(format, "ExtraSamples") != nullptr;
    });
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

std::span<const std::uint8_t> bytes_field(TIFF* tiff, ttag_t tag) {
    std::uint32_t length = 0;
    std::uint8_t* bytes = nullptr;
    return TIFFGetField(tiff, tag, &length, &bytes) != 0 ? std::span(bytes, length)
                                                         : std::span<std::uint8_t>();
}

struct Storage {
    explicit Storage(TIFF* tiff)
        : bits(field<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE, 1)),
          samples(field<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL, 1)),
          number(field<std::uint16_t>(tiff, TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT)),
          photometric(field(tiff, TIFFTAG_PHOTOMETRIC)),
          has_planes(field(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE) {}

    [[nodiscard]] bool is_float() const { return number == SAMPLEFORMAT_IEEEFP; }
    [[nodiscard]] bool is_readable() const {
        return is_float() ? bits == 16 || bits == 32 || bits == 64
                          : (number == SAMPLEFORMAT_UINT || number == SAMPLEFORMAT_VOID) &&
                                ((bits > 0 && bits <= 16) || bits == 32);
    }
    [[nodiscard]] Depth depth() const {
        return is_float() ? Depth::floats : bits > 8 ? Depth::bits16 : Depth::bits8;
    }

    // Of a row that libtiff has decoded; integers run from 0 to 1.
    [[nodiscard]] double sample(const std::uint8_t* row, std::size_t index) const {
        const auto as = [&]<class Number>(Number value) {
            std::memcpy(&value, row + index * sizeof value, sizeof value);
            return value;
        };
        if (is_float() && bits > 16) return bits == 32 ? as(0.0f) : as(0.0);
        if (bits == 32) return as(0U) / 4294967295.0;
        unsigned value = bits == 16 ? as(std::uint16_t{}) : 0;
        for (std::size_t bit = index * bits; bits < 16 && bit < (index + 1) * bits; ++bit)
            value = value << 1U | (row[bit / 8] >> (7 - bit % 8) & 1U);
        if (!is_float()) return value / (std::ldexp(1.0, bits) - 1.0);
        const int exponent = static_cast<int>(value >> 10U & 31U);
        return (value >= 0x8000 ? -1 : 1) *
               (exponent == 31
                    ? HUGE_VAL
                    : std::ldexp((value & 1023U) + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25));
    }

    int bits;
    int samples;
    int number;
    int photometric;
    bool has_planes;
};

// `count` samples of each pixel from `first` on, from strips or tiles, interleaved or in planes.
Image read_samples(TIFF* tiff, const Storage& stored, int first, int count, Depth depth) {
    Image image(field<std::uint32_t>(tiff, TIFFTAG_IMAGEWIDTH),
                field<std::uint32_t>(tiff, TIFFTAG_IMAGELENGTH), {count, depth});
    const bool is_tiled = TIFFIsTiled(tiff) != 0;
    const std::int64_t block_width = field<std::uint32_t>(tiff, TIFFTAG_TILEWIDTH, image.width);
    const std::int64_t block_height = is_tiled ? field<std::uint32_t>(tiff, TIFFTAG_TILELENGTH) : 1;
    check_dimensions(block_width, block_height);
    const std::size_t step = stored.has_planes ? 1 : stored.samples;
    const std::size_t row_bytes = (block_width * step * stored.bits + 7) / 8;
    if (static_cast<std::size_t>(is_tiled ? TIFFTileSize(tiff) : TIFFScanlineSize(tiff)) !=
        row_bytes * block_height)
        fail_damaged("TIFF", "its blocks have the wrong size");
    const std::unique_ptr<std::uint8_t, decltype(&std::free)> block(
        static_cast<std::uint8_t*>(std::calloc(row_bytes, block_height)), std::free);
    if (!block) throw std::bad_alloc();

    const std::size_t size = sample_bytes(depth);
    const bool is_as_stored = static_cast<int>(8 * size) == stored.bits && depth == stored.depth();
    const int together = stored.has_planes ? 1 : count;
    const auto copy_pixel = [&](const std::uint8_t* row, std::size_t index, std::uint8_t* to) {
        if (is_as_stored) std::memcpy(to, row + index * size, together * size);
        for (int channel = 0; !is_as_stored && channel < together; ++channel) {
            const double value = stored.sample(row, index + channel);
            if (depth == Depth::floats) reinterpret_cast<float*>(to)[channel] = static_cast<float>(value);
            if (depth == Depth::bits16)
                reinterpret_cast<std::uint16_t*>(to)[channel] =
                    static_cast<std::uint16_t>(std::lround(65535 * value));
            if (depth == Depth::bits8) to[channel] = static_cast<std::uint8_t>(std::lround(255 * value));
        }
    };
    for (int channel = 0; channel < count; channel += together) {
        const auto plane = static_cast<std::uint16_t>(stored.has_planes ? first + channel : 0);
        for (std::int64_t top = 0; top < image.height; top += block_height) {
            for (std::int64_t left = 0; left < image.width; left += block_width) {
                if ((is_tiled ? TIFFReadTile(tiff, block.get(), left, top, 0, plane)
                              : TIFFReadScanline(tiff, block.get(), top, plane)) < 0)
                    fail_damaged("TIFF", tiff_error.data());
                for (std::int64_t y = 0; y < std::min(block_height, image.height - top); ++y) {
                    std::uint8_t* to = image.row(static_cast<int>(top + y)) + (left * count + channel) * size;
                    for (std::int64_t x = 0; x < std::min(block_width, image.width - left); ++x)
                        copy_pixel(block.get() + y * row_bytes, x * step + (stored.has_planes ? 0 : first),
                                   to + x * count * size);
                }
            }
        }
    }
    return image;
}

Image through_palette(TIFF* tiff, const Storage& stored) {
    std::array<std::uint16_t*, 3> palette{};
    if (TIFFGetField(tiff, TIFFTAG_COLORMAP, palette.data(), &palette[1], &palette[2]) == 0)
        fail_damaged("TIFF", "it has no palette");
    const int entries = 1 << stored.bits;
    // Some writers put 8 bits in its 16, at the bottom or at the top.
    unsigned bits_used = 0;
    for (int index = 0; index < 3 * entries; ++index) bits_used |= palette[index % 3][index / 3];
    const double top = bits_used < 256 ? 255.0 : bits_used % 256 == 0 ? 65280.0 : 65535.0;
    const Image indices = read_samples(tiff, stored, 0, 1, stored.depth());
    Image image(indices.width, indices.height, {3, stored.depth()});
    for (int y = 0; y < image.height; ++y) {
        for (int x = 0; x < image.width; ++x) {
            const long index = std::lround(samples_at(indices, x, y)[0] * (entries - 1));
            set_samples(image, x, y,
                        {palette[0][index] / top, palette[1][index] / top, palette[2][index] / top});
        }
    }
    return image;
}

// libtiff knows how its chroma is subsampled.
Image read_luma_and_chroma(TIFF* tiff) {
    Image packed(field<std::uint32_t>(tiff, TIFFTAG_IMAGEWIDTH),
                 field<std::uint32_t>(tiff, TIFFTAG_IMAGELENGTH), {4, Depth::bits8});
    // Asking for the file's own orientation leaves the rows as stored.
    if (TIFFReadRGBAImageOriented(tiff, packed.width, packed.height, packed.row<std::uint32_t>(0),
                                  field<std::uint16_t>(tiff, TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT),
                                  1) == 0)
        fail_damaged("TIFF", tiff_error.data());
    static_assert(std::endian::native == std::endian::little);
    return convert(packed, {3, Depth::bits8}, {});
}

// 0 for a model that cannot be read.
int color_count(TIFF* tiff, const Storage& stored) {
    const bool is_whole = !stored.is_float();
    switch (stored.photometric) {
        case PHOTOMETRIC_MINISWHITE:
        case PHOTOMETRIC_MINISBLACK: return 1;
        case PHOTOMETRIC_PALETTE: return is_whole && stored.bits <= 16 ? 1 : 0;
        case PHOTOMETRIC_RGB: return 3;
        case PHOTOMETRIC_YCBCR: return stored.bits == 8 ? 3 : 0;
        case PHOTOMETRIC_CIELAB:
        case PHOTOMETRIC_ICCLAB: return is_whole && stored.bits >= 8 ? 3 : 0;
        case PHOTOMETRIC_SEPARATED:
            return is_whole && field<std::uint16_t>(tiff, TIFFTAG_INKSET, INKSET_CMYK) == INKSET_CMYK ? 4 : 0;
        default: return 0;
    }
}

// Without alpha, unless it follows plain samples directly.
Image read_colors(TIFF* tiff, const Storage& stored, int channels, Notices& notices) {
    const std::span<const std::uint8_t> profile = bytes_field(tiff, TIFFTAG_ICCPROFILE);
    Image image = stored.photometric == PHOTOMETRIC_PALETTE ? through_palette(tiff, stored)
                  : stored.photometric == PHOTOMETRIC_YCBCR
                      ? read_luma_and_chroma(tiff)
                      : read_samples(tiff, stored, 0, channels, stored.depth());
    if (stored.photometric == PHOTOMETRIC_SEPARATED) return from_inks(image, profile, notices);
    if (stored.photometric == PHOTOMETRIC_CIELAB || stored.photometric == PHOTOMETRIC_ICCLAB)
        return from_lab(image, stored.photometric == PHOTOMETRIC_CIELAB,
                        field<const float*>(tiff, TIFFTAG_WHITEPOINT, nullptr));
    for (int y = 0; stored.photometric == PHOTOMETRIC_MINISWHITE && y < image.height; ++y) {
        for (int x = 0; x < image.width; ++x) set_samples(image, x, y, {1.0 - samples_at(image, x, y)[0]});
    }
    adopt_icc_profile(image, profile, notices);
    return image;
}

Image read_pixels(TIFF* tiff, Notices& notices) {
    const Storage stored(tiff);
    const int colors = color_count(tiff, stored);
    if (colors == 0 || colors > stored.samples || !stored.is_readable()) {
        fail("a TIFF with ", stored.bits, "-bit ",
             stored.is_float()                   ? "float"
             : stored.number == SAMPLEFORMAT_INT ? "signed"
                                                 : "integer",
             " samples and photometric type ", stored.photometric,
             " cannot be read; export it as RGB, in 8 or 16 bits or 32-bit floats");
    }
    std::uint16_t extra_count = 0;
    std::uint16_t* extras = nullptr;
    TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &extra_count, &extras);
    // OpenCV writes alpha with no word of what it is.
    int alpha = stored.samples == colors + 1 && (lacked_extra_samples || extra_count == 0) ? colors : -1;
    bool is_premultiplied = false;
    for (int extra = extra_count; extra-- > 0;) {
        if (extras[extra] == EXTRASAMPLE_UNSPECIFIED || stored.samples - extra_count + extra < colors)
            continue;
        alpha = stored.samples - extra_count + extra;
        is_premultiplied = extras[extra] == EXTRASAMPLE_ASSOCALPHA;
    }
    if (stored.samples > colors + (alpha >= 0 ? 1 : 0))
        notices.emplace_back("its extra channels that are not marked as alpha are left out");

    const bool comes_along = alpha == colors && (stored.photometric == PHOTOMETRIC_MINISBLACK ||
                                                 stored.photometric == PHOTOMETRIC_RGB);
    Image image = read_colors(tiff, stored, colors + (comes_along ? 1 : 0), notices);
    if (alpha >= 0 && !comes_along)
        image = with_alpha(image, read_samples(tiff, stored, alpha, 1, image.layout.depth));
    if (is_premultiplied && !stored.is_float()) unpremultiply(image);
    image.color.alpha_is_data = alpha >= 0 && !is_premultiplied && stored.is_float();
    image.was_half_float = stored.is_float() && stored.bits == 16;
    return image;
}

// Goes to the first directory that holds a picture at full size, and not a preview or a mask.
void find_picture(TIFF* tiff, Notices& notices) {
    constexpr std::size_t most_directories = 256;
    std::vector<toff_t> pictures;
    std::vector<toff_t> children;
    const auto consider = [&] {
        std::uint8_t* dng_version = nullptr;
        constexpr int linear_raw = 34892;
        const int photometric = field(tiff, TIFFTAG_PHOTOMETRIC);
        if (TIFFGetField(tiff, TIFFTAG_DNGVERSION, &dng_version) != 0 || photometric == PHOTOMETRIC_CFA ||
            photometric == linear_raw)
            fail("this is a ", dng_version != nullptr ? "DNG " : "",
                 "camera raw file; develop it to TIFF first, with darktable for one");
        if ((field<std::uint32_t>(tiff, TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0)
            pictures.push_back(TIFFCurrentDirOffset(tiff));
    };
    std::size_t seen = 0;
    do {
        consider();
        std::uint16_t count = 0;
        toff_t* offsets = nullptr;
        if (TIFFGetField(tiff, TIFFTAG_SUBIFD, &count, &offsets) != 0)
            children.insert(children.end(), offsets, offsets + count);
    } while (++seen < most_directories && pictures.size() < 2 && TIFFReadDirectory(tiff) != 0);
    for (const toff_t child : std::span(children).first(std::min(children.size(), most_directories))) {
        if (TIFFSetSubDirectory(tiff, child) != 0) consider();
    }
    if (pictures.empty())
        fail(
            "this TIFF has only a reduced preview that can be read, as camera raw files do; develop it to "
            "TIFF first");
    if (pictures.size() > 1) notices.emplace_back(first_frame_notice);
    lacked_extra_samples = false;
    if (TIFFSetSubDirectory(tiff, pictures[0]) == 0) fail_damaged("TIFF", tiff_error.data());
}

}  // namespace

Image read_tiff(std::FILE* file, Notices& notices) {
    const Tiff owner = open_tiff(file, "rm");
    TIFF* tiff = owner.get();
    if (tiff == nullptr) fail_damaged("TIFF", tiff_error.data());
    find_picture(tiff, notices);
    Image image = read_pixels(tiff, notices);
    const int unit = field<std::uint16_t>(tiff, TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH);
    if (unit != RESUNIT_NONE)
        image.metadata.set_resolution(field<float>(tiff, TIFFTAG_XRESOLUTION),
                                      field<float>(tiff, TIFFTAG_YRESOLUTION),
                                      unit == RESUNIT_INCH ? 1.0 : 2.54);
    std::ranges::copy(bytes_field(tiff, TIFFTAG_XMLPACKET), std::back_inserter(image.metadata.xmp));
    ExifTexts texts;
    for (const int tag : text_tags) {
        if (const char* text = field<const char*>(tiff, tag, nullptr)) texts[tag] = text;
    }
    image.metadata.exif = exif_of_texts(texts);
    return orient(std::move(image), field(tiff, TIFFTAG_ORIENTATION));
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
    const std::uint16_t alpha_form =
        is_float && !image.color.alpha_is_data ? EXTRASAMPLE_ASSOCALPHA : EXTRASAMPLE_UNASSALPHA;
    if (image.layout.has_alpha()) set(TIFFTAG_EXTRASAMPLES, 1, &alpha_form);
    const std::vector<std::uint8_t>& profile = image.color.icc_profile;
    if (!profile.empty()) set(TIFFTAG_ICCPROFILE, static_cast<std::uint32_t>(profile.size()), profile.data());
    const Metadata& metadata = image.metadata;
    if (metadata.dots_per_inch) {
        set(TIFFTAG_XRESOLUTION, (*metadata.dots_per_inch)[0]);
        set(TIFFTAG_YRESOLUTION, (*metadata.dots_per_inch)[1]);
        set(TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH);
    }
    if (!metadata.xmp.empty())
        set(TIFFTAG_XMLPACKET, static_cast<std::uint32_t>(metadata.xmp.size()), metadata.xmp.data());
    for (const auto& [tag, text] : exif_texts(metadata.exif)) {
        if (std::ranges::count(text_tags, tag) > 0) set(tag, text.c_str());
    }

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
