// The formats that stb reads and writes, with guards where it would misread or lose an error.
#include "image/stb.hpp"

#include <algorithm>
#include <cstring>
#include <set>

#include "image/codecs.hpp"
#include "image/file.hpp"
#include "image/pixels.hpp"

namespace glblur::image {
namespace {

thread_local std::set<void*> allocations;

std::FILE* file_of(void* handle) {
    return static_cast<std::FILE*>(handle);
}

// At the end of a file stb would go on with zeros. It asks for more only when it needs more, and for a
// block larger than its own buffer only when it needs all of it.
constexpr int stb_buffer_bytes = 128;
const stbi_io_callbacks callbacks{
    [](void* handle, char* bytes, int wanted) {
        const int count = static_cast<int>(std::fread(bytes, 1, wanted, file_of(handle)));
        if (count < wanted && (count == 0 || wanted != stb_buffer_bytes)) fail_cut_off();
        return count;
    },
    [](void* handle, int count) { std::fseek(file_of(handle), count, SEEK_CUR); },
    [](void* handle) { return static_cast<int>(std::ftell(file_of(handle)) >= file_size(file_of(handle))); },
};

void write_to_file(void* handle, void* bytes, int count) {
    // A failure stays in the stream's error flag, which OutputFile::commit checks.
    std::fwrite(bytes, 1, count, file_of(handle));
}

// Skips a GIF's chain of data blocks, and gives their bytes; none if the file ends first.
std::int64_t skip_blocks(std::FILE* file) {
    std::int64_t bytes = 0;
    int length = 0;
    for (; (length = std::fgetc(file)) > 0; bytes += length) std::fseek(file, length, SEEK_CUR);
    return length == EOF ? 0 : bytes;
}

// Counts no further than two. stb fills the whole canvas before it reads a frame, which takes seconds for a
// large one, so a first frame that cannot be whole is refused here.
int count_gif_frames(std::FILE* file) {
    const auto skip_palette = [file](int flags) {
        std::fseek(file, (flags & 0x80) != 0 ? 6 << (flags & 7) : 0, SEEK_CUR);
    };
    const auto read_side = [file] {
        std::array<std::uint8_t, 2> bytes{};
        if (std::fread(bytes.data(), 2, 1, file) != 1) fail_cut_off();
        return bytes[0] + 256 * bytes[1];
    };
    std::fseek(file, 6, SEEK_SET);
    const int width = read_side();
    check_dimensions(width, read_side());
    skip_palette(std::fgetc(file));
    std::fseek(file, 2, SEEK_CUR);
    int frames = 0;
    for (int kind = 0; (kind = std::fgetc(file)) == ',' || kind == '!';) {
        std::int64_t pixels = 0;
        if (kind == ',') {
            if (++frames == 2) break;
            std::fseek(file, 4, SEEK_CUR);
            pixels = read_side();
            pixels *= read_side();
            skip_palette(std::fgetc(file));
        }
        std::fgetc(file);
        constexpr int most_pixels_per_byte = 4096;  // above the best that 12-bit LZW can do
        if (skip_blocks(file) * most_pixels_per_byte < pixels) fail_cut_off();
    }
    if (frames == 0) fail_damaged("GIF", "it has no frame");
    std::rewind(file);
    return frames;
}

// stb takes a file without the newer run lengths as plain pixels, so it would misread the older kind.
void refuse_old_run_lengths(std::FILE* file) {
    const std::vector<std::uint8_t> bytes = read_start(file, 1 << 16);
    const std::string_view text(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    const std::size_t blank_line = text.find("\n\n");
    const std::size_t end =
        blank_line == std::string_view::npos ? blank_line : text.find('\n', blank_line + 2);
    if (end == std::string_view::npos) return;
    if (text.substr(0, end).find("FORMAT=32-bit_rle_xyze") != std::string_view::npos ||
        text.substr(blank_line + 2, 2) != "-Y" ||
        text.substr(blank_line, end - blank_line).find("+X") == std::string_view::npos) {
        fail(
            "a Radiance file in XYZ, or not stored from its top left, cannot be read; convert it with "
            "ra_xyze or pflip");
    }
    if (text.substr(end + 1).starts_with("\2\2")) return;
    int width = 0;
    int height = 0;
    if (stbi_info_from_memory(bytes.data(), static_cast<int>(bytes.size()), &width, &height, nullptr) != 0)
        check_dimensions(width, height);
    std::fseek(file, static_cast<long>(end + 1), SEEK_SET);
    for (std::array<std::uint8_t, 4> pixel{}; std::fread(pixel.data(), 4, 1, file) == 1;) {
        if (pixel[0] == 1 && pixel[1] == 1 && pixel[2] == 1) {
            fail(
                "this Radiance file has old-style run lengths; rewrite it with Radiance's ra_rgbe -r, or "
                "convert it to OpenEXR");
        }
    }
    if (file_size(file) < static_cast<std::int64_t>(end) + 1 + 4LL * width * height) fail_cut_off();
    std::rewind(file);
}

}  // namespace

void* tracked_realloc(void* memory, std::size_t bytes) {
    const auto entry = allocations.find(memory);
    void* moved = std::realloc(memory, std::max<std::size_t>(bytes, 1));
    if (moved == nullptr) return nullptr;
    if (entry != allocations.end()) allocations.erase(entry);
    allocations.insert(moved);
    return moved;
}

void tracked_free(void* memory) {
    allocations.erase(memory);
    std::free(memory);
}

Image read_with_stb(std::FILE* file, Notices& /*notices*/) {
    const AtExit release([] {
        while (!allocations.empty()) tracked_free(*allocations.begin());
    });
    // From memory, because stb cannot rewind a stream past its first buffer while it tries each decoder.
    const std::vector<std::uint8_t> start = read_start(file, 1 << 20);
    const int length = static_cast<int>(start.size());
    int width = 0;
    int height = 0;
    int channels = 0;
    if (stbi_info_from_memory(start.data(), length, &width, &height, &channels) != 0)
        check_dimensions(width, std::abs(height));

    const Depth depth = stbi_is_hdr_from_memory(start.data(), length) != 0      ? Depth::floats
                        : stbi_is_16_bit_from_memory(start.data(), length) != 0 ? Depth::bits16
                                                                                : Depth::bits8;
    const auto load = [&](auto function) -> const void* {
        return function(&callbacks, file, &width, &height, &channels, 0);
    };
    const void* pixels = depth == Depth::floats   ? load(stbi_loadf_from_callbacks)
                         : depth == Depth::bits16 ? load(stbi_load_16_from_callbacks)
                                                  : load(stbi_load_from_callbacks);
    if (pixels == nullptr) fail_damaged("picture", stbi_failure_reason());
    Image image(width, height, {channels, depth});
    std::memcpy(image.row(0), pixels, image.bytes());
    return image;
}

Image read_gif(std::FILE* file, Notices& notices) {
    if (count_gif_frames(file) > 1) notices.emplace_back(first_frame_notice);
    Image image = read_with_stb(file, notices);
    // stb gives every GIF an alpha channel.
    if (is_opaque(image)) return convert(image, {3, Depth::bits8}, {});
    return image;
}

Image read_hdr(std::FILE* file, Notices& notices) {
    refuse_old_run_lengths(file);
    return read_with_stb(file, notices);
}

void write_hdr(std::FILE* file, const Image& image, Quality /*quality*/) {
    // RGBE has no sign.
    Image positive = image.clone();
    for (float& value : std::span(positive.row<float>(0), positive.bytes() / sizeof(float)))
        value = std::max(value, 0.0f);
    if (stbi_write_hdr_to_func(write_to_file, file, image.width, image.height, image.layout.channels,
                               positive.row<float>(0)) == 0) {
        fail("cannot encode it as Radiance HDR");
    }
}

void write_png_with_stb(std::FILE* file, const Image& image) {
    if (stbi_write_png_to_func(write_to_file, file, image.width, image.height, image.layout.channels,
                               image.row(0), 0) == 0) {
        fail("cannot encode it as PNG");
    }
}

void write_jpeg_with_stb(std::FILE* file, const Image& image, int quality) {
    if (stbi_write_jpg_to_func(write_to_file, file, image.width, image.height, image.layout.channels,
                               image.row(0), quality) == 0) {
        fail("cannot encode it as JPEG");
    }
}

}  // namespace glblur::image
