// A picture in memory, at the depth that its file has. Rows run from the top.
#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace glblur::image {

inline constexpr double max_pixels = 500e6;
inline constexpr int max_side = 1 << 20;

// Integers have straight alpha. Floats hold light, premultiplied.
enum class Depth { bits8, bits16, floats };

inline std::size_t sample_bytes(Depth depth) {
    return depth == Depth::bits8 ? 1 : depth == Depth::bits16 ? 2 : 4;
}

// What a file says about its colours, to be carried to the output.
struct Color {
    // light = code ^ exponent, so 1 is linear. Unset, the curve is sRGB's.
    std::optional<double> exponent{};
    std::vector<std::uint8_t> icc_profile{};
    std::optional<double> png_gamma{};
    std::optional<int> png_srgb_intent{};
    std::vector<std::uint8_t> png_cicp{};
    std::optional<std::array<double, 8>> primaries{};  // x and y of white, red, green and blue
};

struct Layout {
    int channels = 4;  // grey, grey and alpha, RGB, RGBA
    Depth depth = Depth::bits8;

    [[nodiscard]] bool has_alpha() const { return channels % 2 == 0; }
    [[nodiscard]] bool is_grey() const { return channels < 3; }
    [[nodiscard]] std::size_t pixel_bytes() const { return channels * sample_bytes(depth); }
    bool operator==(const Layout&) const = default;
};

// Fails if the size is empty or past the limit.
void check_dimensions(std::int64_t width, std::int64_t height);

class Image {
public:
    Image() = default;
    // All zeros. Untouched rows cost no memory, so a file that lies about its size is refused cheaply.
    Image(std::int64_t columns, std::int64_t rows, Layout pixel_layout);

    [[nodiscard]] Image clone() const;
    [[nodiscard]] std::size_t row_bytes() const { return width * layout.pixel_bytes(); }
    [[nodiscard]] std::size_t bytes() const { return row_bytes() * height; }

    template <class Sample = std::uint8_t>
    Sample* row(int y) {
        return reinterpret_cast<Sample*>(data_.get() + y * row_bytes());
    }
    template <class Sample = std::uint8_t>
    [[nodiscard]] const Sample* row(int y) const {
        return reinterpret_cast<const Sample*>(data_.get() + y * row_bytes());
    }

    int width = 0;
    int height = 0;
    Layout layout{};
    Color color{};
    bool was_half_float = false;

private:
    struct Free {
        void operator()(void* memory) const { std::free(memory); }
    };
    std::unique_ptr<std::uint8_t, Free> data_;
};

// Things that the user should be told, one line each.
using Notices = std::vector<std::string>;

}  // namespace glblur::image
