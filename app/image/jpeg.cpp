// JPEG through libjpeg: stb is slower, refuses arithmetic coding, and ignores profiles and orientation.
#include "image/codecs.hpp"

namespace glblur::image {
constexpr int default_quality = 92;
}

#ifdef GLBLUR_HAS_JPEG
#include <jpeglib.h>
// This needs what jpeglib.h declares.
#include <jerror.h>

#include <cstring>

#include "image/pixels.hpp"

namespace glblur::image {
namespace {

struct Trouble : jpeg_error_mgr {
    std::jmp_buf target{};
    std::array<char, JMSG_LENGTH_MAX> message{};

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

    // After these, libjpeg would go on with made-up pixels.
    static void warn(j_common_ptr codec, int /*level*/) {
        const int code = codec->err->msg_code;
        if (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE ||
            code == JWRN_MUST_RESYNC)
            give_up(codec);
    }
};

// Adobe's files store the inks inverted.
void ink_to_rgb(const std::vector<JSAMPLE>& inks, bool is_inverted, std::uint8_t* rgb) {
    const auto paper = [&](std::size_t index) { return is_inverted ? inks[index] : 255 - inks[index]; };
    for (std::size_t at = 0; at < inks.size(); at += 4) {
        for (std::size_t channel = 0; channel < 3; ++channel) {
            *rgb++ = static_cast<std::uint8_t>((paper(at + channel) * paper(at + 3) + 127) / 255);
        }
    }
}

int orientation_of(const jpeg_decompress_struct& codec) {
    for (jpeg_saved_marker_ptr marker = codec.marker_list; marker != nullptr; marker = marker->next) {
        if (marker->marker == JPEG_APP0 + 1 && marker->data_length > 6 &&
            std::memcmp(marker->data, "Exif", 4) == 0) {
            return exif_orientation({marker->data, marker->data_length});
        }
    }
    return 1;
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
        if (trouble.msg_code == JWRN_JPEG_EOF) fail_cut_off();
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
    Image image(codec.image_width, codec.image_height, {codec.num_components == 1 ? 1 : 3, Depth::bits8});
    std::vector<JSAMPLE> inks(has_inks ? 4 * codec.image_width : 0);
    attempt([&] {
        jpeg_start_decompress(&codec);
        for (int y = 0; y < image.height; ++y) {
            JSAMPROW row = has_inks ? inks.data() : image.row(y);
            jpeg_read_scanlines(&codec, &row, 1);
            if (has_inks) ink_to_rgb(inks, codec.saw_Adobe_marker != 0, image.row(y));
        }
    });
    if (has_inks) notices.emplace_back("CMYK is turned into RGB without a print profile");
    adopt_icc_profile(image, {profile, profile_length}, notices);
    return orient(std::move(image), orientation_of(codec));
}

void write_jpeg(std::FILE* file, const Image& image, Quality quality) {
    Trouble trouble;
    jpeg_compress_struct codec{};
    codec.err = &trouble;
    const AtExit release([&] { jpeg_destroy_compress(&codec); });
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
        jpeg_start_compress(&codec, TRUE);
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
