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

// The light of evenly spaced codes from 0 to 1, never falling. There is one for all channels, or one for
// each.
using Curves = std::vector<std::vector<float>>;

// What a file says about its colours, to be carried to the output.
struct Color {
    std::shared_ptr<const Curves> curves{};  // null for sRGB's
    std::vector<std::uint8_t> icc_profile{};
    std::optional<double> png_gamma{};
    std::optional<int> png_srgb_intent{};
    std::vector<std::uint8_t> cicp{};                  // the four numbers of ITU-T H.273
    std::optional<std::array<double, 8>> primaries{};  // x and y of white, red, green and blue
    bool alpha_is_data = false;  // a fourth channel, which the colours are never multiplied by
};

struct Metadata {
    // These are always carried.
    std::optional<std::array<double, 2>> dots_per_inch{};
    bool has_adobe_rgb_mark = false;
    struct Windows {
        std::array<int, 4> display;  // its corners, from the data window's first pixel
        std::array<int, 2> origin;   // of the data window
        float pixel_aspect;
    };
    std::optional<Windows> exr_windows{};
    bool was_lossy = false;

    // These may tell who, where and when.
    std::vector<std::uint8_t> exif{};  // from its TIFF header on
    std::string xmp{};

    // Ignores numbers that no device has.
    void set_resolution(double across, double down, double units_in_an_inch) {
        const std::array dots{across * units_in_an_inch, down * units_in_an_inch};
        if (dots[0] >= 1.0 && dots[1] >= 1.0 && dots[0] <= 65535.0 && dots[1] <= 65535.0)
            dots_per_inch = dots;
    }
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
    Metadata metadata{};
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
