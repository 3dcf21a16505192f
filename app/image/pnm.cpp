// PBM, PGM, PPM and PAM through Netpbm: stb swaps 16-bit samples, ignores maxval and lacks the text forms.
#include "image/codecs.hpp"

#ifdef GLBLUR_HAS_NETPBM
#include <netpbm/pam.h>

#include <cstring>

#include "image/file.hpp"

namespace glblur::image {
namespace {

thread_local std::array<char, 200> last_error{};

void note_error(const char* message) {
    std::strncpy(last_error.data(), message, last_error.size() - 1);
}

// Windows editors put this before a text file.
void skip_byte_order_mark(std::FILE* file) {
    if (read_start(file, 3) == std::vector<std::uint8_t>{0xEF, 0xBB, 0xBF}) std::fseek(file, 3, SEEK_SET);
}

}  // namespace

Image read_pnm(std::FILE* file, Notices& notices) {
    std::jmp_buf target;
    pam header{};
    tuple* row = nullptr;
    pm_setusererrormsgfn(note_error);
    pm_setjmpbuf(&target);
    const AtExit release([&] {
        if (row != nullptr) pnm_freepamrow(row);
        pm_setjmpbuf(nullptr);
    });
    const auto attempt = [&](const auto& steps) {
        if (runs_without_jump(target, steps)) return;
        if (std::feof(file) != 0) fail_cut_off();
        fail_damaged("PNM", last_error.data());
    };

    skip_byte_order_mark(file);
    attempt([&] { pnm_readpaminit(file, &header, PAM_STRUCT_SIZE(tuple_type)); });
    if (header.depth > 4 || std::strstr(header.tuple_type, "CMYK") != nullptr) {
        fail("a PAM of type ", static_cast<const char*>(header.tuple_type), " with ", header.depth,
             " channels cannot be read; convert it to RGB");
    }
    const bool is_deep = header.maxval > 255;
    Image image(header.width, header.height,
                {static_cast<int>(header.depth), is_deep ? Depth::bits16 : Depth::bits8});
    attempt([&] {
        row = pnm_allocpamrow(&header);
        for (int y = 0; y < image.height; ++y) {
            pnm_readpamrow(&header, row);
            for (int index = 0; index < image.width * image.layout.channels; ++index) {
                const sample value = pnm_scalesample(row[index / header.depth][index % header.depth],
                                                     header.maxval, is_deep ? 65535 : 255);
                if (is_deep) {
                    image.row<std::uint16_t>(y)[index] = static_cast<std::uint16_t>(value);
                } else {
                    image.row(y)[index] = static_cast<std::uint8_t>(value);
                }
            }
        }
    });
    if (std::fgetc(file) == 'P') notices.emplace_back(first_frame_notice);
    return image;
}

}  // namespace glblur::image
#else
namespace glblur::image {

Image read_pnm(std::FILE* /*file*/, Notices& /*notices*/) {
    fail_left_out("PNM", "libnetpbm");
}

}  // namespace glblur::image
#endif
