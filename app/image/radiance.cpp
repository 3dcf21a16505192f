// Reads Radiance HDR. stb stops at 179 megapixels, and knows one orientation and one of the two kinds of run.
#include <algorithm>
#include <cmath>

#include "image/codecs.hpp"
#include "image/pixels.hpp"

namespace glblur::image {
namespace {

using Rgbe = std::array<std::uint8_t, 4>;

std::uint8_t next_byte(std::FILE* file) {
    const int byte = std::getc(file);
    if (byte == EOF) fail_cut_off();
    return static_cast<std::uint8_t>(byte);
}

std::string header_line(std::FILE* file) {
    std::string line;
    for (char letter = 0; (letter = static_cast<char>(next_byte(file))) != '\n';) {
        if (letter != '\r' && line.size() < 200) line += letter;
    }
    return line;
}

Rgbe next_pixel(std::FILE* file) {
    return {next_byte(file), next_byte(file), next_byte(file), next_byte(file)};
}

void read_runs_by_channel(std::FILE* file, std::vector<Rgbe>& row) {
    for (int channel = 0; channel < 4; ++channel) {
        for (std::size_t x = 0; x < row.size();) {
            const std::size_t code = next_byte(file);
            const std::size_t count = code > 128 ? code - 128 : code;
            if (count == 0 || count > row.size() - x)
                fail_damaged("Radiance file", "a run overshoots its row");
            const std::uint8_t first = next_byte(file);
            for (std::size_t index = 0; index < count; ++index)
                row[x++][channel] = code > 128 || index == 0 ? first : next_byte(file);
        }
    }
}

void read_scanline(std::FILE* file, std::vector<Rgbe>& row) {
    Rgbe pixel = next_pixel(file);
    if (row.size() >= 8 && row.size() < 32768 && pixel[0] == 2 && pixel[1] == 2 && pixel[2] < 128) {
        if (pixel[2] * 256U + pixel[3] != row.size())
            fail_damaged("Radiance file", "a row has the wrong length");
        return read_runs_by_channel(file, row);
    }
    // In the older kind, a mantissa of ones repeats the last pixel; several in turn are the bytes of one
    // count.
    for (std::size_t x = 0, shift = 0;; pixel = next_pixel(file)) {
        const bool repeats = x > 0 && pixel[0] == 1 && pixel[1] == 1 && pixel[2] == 1;
        const std::size_t count = repeats ? std::size_t{pixel[3]} << shift : 1;
        if (count > row.size() - x || shift > 24) fail_damaged("Radiance file", "a run overshoots its row");
        std::fill_n(&row[x], count, repeats ? row[x - 1] : pixel);
        shift = repeats ? shift + 8 : 0;
        if ((x += count) == row.size()) return;
    }
}

}  // namespace

Image read_hdr(std::FILE* file, Notices& /*notices*/) {
    for (std::string line; !(line = header_line(file)).empty();) {
        if (line.starts_with("FORMAT=32-bit_rle_xyze"))
            fail("a Radiance file in XYZ cannot be read; convert it with ra_xyze");
    }
    std::array<char, 3> slow{};
    std::array<char, 3> fast{};
    long long rows = 0;
    long long columns = 0;
    const int fields = std::sscanf(header_line(file).c_str(), "%2s %12lld %2s %12lld", slow.data(), &rows,
                                   fast.data(), &columns);
    // In the order of EXIF's orientations.
    constexpr std::array<std::string_view, 8> orders{"-Y+X", "-Y-X", "+Y-X", "+Y+X",
                                                     "+X-Y", "-X-Y", "-X+Y", "+X+Y"};
    const auto order = std::ranges::find(orders, cat(slow.data(), fast.data()));
    if (fields != 4 || order == orders.end()) fail_damaged("Radiance file", "its size");

    Image image(columns, rows, {3, Depth::floats});
    std::vector<Rgbe> row(image.width);
    for (int y = 0; y < image.height; ++y) {
        read_scanline(file, row);
        float* light = image.row<float>(y);
        for (const Rgbe& pixel : row) {
            const float unit = pixel[3] == 0 ? 0.0f : std::ldexp(1.0f, pixel[3] - 136);
            for (int channel = 0; channel < 3; ++channel)
                *light++ = static_cast<float>(pixel[channel]) * unit;
        }
    }
    return orient(std::move(image), static_cast<int>(order - orders.begin()) + 1);
}

}  // namespace glblur::image
