// JPEG through libjpeg: stb is slower, refuses arithmetic coding, and ignores profiles and orientation.
#include "image/codecs.hpp"

namespace glblur::image {
constexpr int default_quality = 92;
}

#ifdef GLBLUR_HAS_JPEG
#include <jpeglib.h>
// This needs what jpeglib.h declares.
#include <jerror.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "image/pixels.hpp"

namespace glblur::image {
namespace {

struct Trouble : jpeg_error_mgr {
    std::jmp_buf target{};
    std::array<char, JMSG_LENGTH_MAX> message{};
    bool has_met_end = false;

    Trouble() : jpeg_error_mgr{} {
        jpeg_std_error(this);
        error_exit = give_up;
        emit_message = warn;
    }

    [[noreturn]] static void give_up(j_common_ptr codec) {
        auto* trouble = static_cast<Trouble*>(codec->err);
        trouble->format_message(codec, trouble->message.data());
        std::longjmp(trouble->target, 1);
    }

    // After these, libjpeg would go on with made-up pixels. The file's end alone is no such thing.
    static void warn(j_common_ptr codec, int /*level*/) {
        const int code = codec->err->msg_code;
        static_cast<Trouble*>(codec->err)->has_met_end |= code == JWRN_JPEG_EOF;
        if (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC) give_up(codec);
    }
};

constexpr std::string_view exif_start{"Exif\0\0", 6};
constexpr std::string_view xmp_start{"http://ns.adobe.com/xap/1.0/\0", 29};
constexpr std::size_t longest_marker = 65533;

std::span<const std::uint8_t> marker_after(const jpeg_decompress_struct& codec, std::string_view start) {
    for (jpeg_saved_marker_ptr marker = codec.marker_list; marker != nullptr; marker = marker->next) {
        if (marker->marker == JPEG_APP0 + 1 && marker->data_length > start.size() &&
            std::memcmp(marker->data, start.data(), start.size()) == 0)
            return {marker->data + start.size(), marker->data_length - start.size()};
    }
    return {};
}

// For a file that ends early, though not within a scan. Arithmetic coding cannot tell even that.
bool has_all_scans(const jpeg_decompress_struct& codec) {
    for (int index = 0; index < codec.num_components; ++index) {
        if (codec.comp_info[index].quant_table == nullptr) return false;
        if (codec.coef_bits != nullptr && std::ranges::count(codec.coef_bits[index], 0) < DCTSIZE2)
            return false;
    }
    return codec.arith_code == FALSE;
}

}  // namespace

Image read_jpeg(std::FILE* file, Notices& notices) {
    Trouble trouble;
    jpeg_decompress_struct codec{};
    codec.err = &trouble;
    JOCTET* profile = nullptr;
    unsigned profile_length = 0;
    const AtExit release([&] {
        jpeg_destroy_decompress(&codec);
        std::free(profile);
    });
    const auto attempt = [&](const auto& steps) {
        if (runs_without_jump(trouble.target, steps)) return;
        if (trouble.has_met_end) fail_cut_off();
        fail_damaged("JPEG", trouble.message.data());
    };

    attempt([&] {
        jpeg_create_decompress(&codec);
        jpeg_stdio_src(&codec, file);
        for (const int marker : {JPEG_APP0 + 1, JPEG_APP0 + 2}) jpeg_save_markers(&codec, marker, 0xFFFF);
        jpeg_read_header(&codec, TRUE);
        jpeg_read_icc_profile(&codec, &profile, &profile_length);
    });
    const bool has_inks = codec.out_color_space == JCS_CMYK;
    if (codec.out_color_space == JCS_UNKNOWN)
        fail("this JPEG has ", codec.num_components, " channels of unknown meaning; export it as RGB");
    Image image(codec.image_width, codec.image_height, {codec.num_components, Depth::bits8});
    attempt([&] {
        jpeg_start_decompress(&codec);
        for (int y = 0; y < image.height; ++y) {
            JSAMPROW row = image.row(y);
            jpeg_read_scanlines(&codec, &row, 1);
        }
    });
    if (trouble.has_met_end && !has_all_scans(codec)) fail_cut_off();
    if (has_inks) {
        // Adobe's files store the inks inverted.
        for (std::uint8_t& ink : std::span(image.row(0), codec.saw_Adobe_marker != 0 ? image.bytes() : 0))
            ink = 255 - ink;
        image = from_inks(image, {profile, profile_length}, notices);
    } else {
        adopt_icc_profile(image, {profile, profile_length}, notices);
    }
    if (codec.density_unit != 0)
        image.metadata.set_resolution(codec.X_density, codec.Y_density, codec.density_unit == 1 ? 1.0 : 2.54);
    std::ranges::copy(marker_after(codec, xmp_start), std::back_inserter(image.metadata.xmp));
    const int orientation = adopt_exif(image, marker_after(codec, exif_start), notices);
    runs_without_jump(trouble.target, [&] { jpeg_finish_decompress(&codec); });
    if (trouble.has_met_end) notices.emplace_back(no_trailer_notice);
    return orient(std::move(image), orientation);
}

void write_jpeg(std::FILE* file, const Image& image, Quality quality) {
    Trouble trouble;
    jpeg_compress_struct codec{};
    codec.err = &trouble;
    const AtExit release([&] { jpeg_destroy_compress(&codec); });
    const std::vector<std::uint8_t> exif = exif_to_write(image.metadata, false);
    const std::array markers{exif.empty() ? "" : cat(exif_start, std::string(exif.begin(), exif.end())),
                             image.metadata.xmp.empty() ? "" : cat(xmp_start, image.metadata.xmp)};
    if (std::max(markers[0].size(), markers[1].size()) > longest_marker)
        fail("its metadata is too long for JPEG; use PNG, or leave out --keep-metadata");
    const bool written = runs_without_jump(trouble.target, [&] {
        jpeg_create_compress(&codec);
        jpeg_stdio_dest(&codec, file);
        codec.image_width = image.width;
        codec.image_height = image.height;
        codec.input_components = image.layout.channels;
        codec.in_color_space = image.layout.is_grey() ? JCS_GRAYSCALE : JCS_RGB;
        jpeg_set_defaults(&codec);
        jpeg_set_quality(&codec, quality.value_or(default_quality), TRUE);
        // At high quality, colour keeps its full resolution.
        if (quality.value_or(default_quality) >= 90)
            codec.comp_info[0].h_samp_factor = codec.comp_info[0].v_samp_factor = 1;
        if (const std::optional<std::array<double, 2>>& dots = image.metadata.dots_per_inch) {
            codec.density_unit = 1;
            codec.X_density = static_cast<UINT16>(std::lround((*dots)[0]));
            codec.Y_density = static_cast<UINT16>(std::lround((*dots)[1]));
        }
        jpeg_start_compress(&codec, TRUE);
        for (const std::string& marker : markers) {
            if (!marker.empty())
                jpeg_write_marker(&codec, JPEG_APP0 + 1, reinterpret_cast<const JOCTET*>(marker.data()),
                                  static_cast<unsigned>(marker.size()));
        }
        const std::vector<std::uint8_t>& profile = image.color.icc_profile;
        if (!profile.empty())
            jpeg_write_icc_profile(&codec, profile.data(), static_cast<unsigned>(profile.size()));
        for (int y = 0; y < image.height; ++y) {
            auto* row = const_cast<JSAMPROW>(image.row(y));
            jpeg_write_scanlines(&codec, &row, 1);
        }
        jpeg_finish_compress(&codec);
    });
    if (!written) fail_to_write(file, trouble.message.data());
}

}  // namespace glblur::image
#else
namespace glblur::image {

Image read_jpeg(std::FILE* file, Notices& notices) {
    notices.emplace_back("this build has no libjpeg, so the file's profile and orientation are ignored");
    return read_with_stb(file, notices);
}

void write_jpeg(std::FILE* file, const Image& image, Quality quality) {
    write_jpeg_with_stb(file, image, quality.value_or(default_quality));
}

}  // namespace glblur::image
#endif
