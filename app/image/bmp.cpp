// BMP in all its versions. No packaged library reads them all: stb misreads the oldest header's palette, and
// lacks run lengths and profiles.
#include <algorithm>
#include <bit>

#include "image/codecs.hpp"
#include "image/file.hpp"
#include "image/pixels.hpp"

namespace glblur::image {
namespace {

enum class Packing { plain, runs_of_8, runs_of_4, masks, masks_with_alpha = 6, runs_of_24 = 100 };

using Rgba8 = std::array<std::uint8_t, 4>;

class Bmp {
public:
    explicit Bmp(std::FILE* file) : bytes_(read_start(file, 64)), header_size_(number(14, 4)) {
        const bool is_core = header_size_ == 12;
        if (!is_core && (header_size_ < 16 || header_size_ > 124))
            fail_damaged("BMP", cat("a header of ", header_size_, " bytes"));
        width_ = is_core ? number(18, 2) : std::int64_t{static_cast<std::int32_t>(number(18, 4))};
        height_ = is_core ? number(20, 2) : std::int64_t{static_cast<std::int32_t>(number(22, 4))};
        check_dimensions(width_, std::abs(height_));
        bytes_ = read_start(file, file_size(file));
        bits_ = number(is_core ? 24 : 28, 2);
        // OS/2 gives two of the numbers other meanings.
        const bool is_os2 = header_size_ < 40 || header_size_ == 64;
        packing_ = is_os2 && field(16) == 4 ? Packing::runs_of_24 : static_cast<Packing>(field(16));
        const bool has_masks =
            (packing_ == Packing::masks || packing_ == Packing::masks_with_alpha) && bits_ >= 16;
        if (std::ranges::count(std::array{1U, 2U, 4U, 8U, 16U, 24U, 32U}, bits_) == 0 ||
            !(has_masks || packing_ == Packing::plain || bits_ == run_bits()))
            fail("a BMP with ", bits_, " bits and compression ", field(16),
                 " cannot be read; convert it to PNG");
        masks_ = bits_ == 16 ? std::array{0x7C00U, 0x3E0U, 0x1FU, 0U}
                             : std::array{0xFF0000U, 0xFF00U, 0xFFU, bits_ == 32 ? 0xFF000000U : 0U};
        for (std::size_t channel = 0; has_masks && channel < 4; ++channel)
            masks_[channel] = channel < 3 || header_size_ >= 56 || packing_ == Packing::masks_with_alpha
                                  ? number(54 + 4 * channel, 4)
                                  : 0;
        const std::size_t entry_size = is_core ? 3 : 4;
        for (std::size_t at = 14 + header_size_, index = 0;
             bits_ <= 8 && index < 256 && at + entry_size <= number(10, 4); at += entry_size)
            palette_[index++] = color_of(number(at, 3));
    }

    Image read(Notices& notices) && {
        const bool has_runs = bits_ == run_bits();
        const auto stride = static_cast<std::size_t>((width_ * bits_ + 31) / 32 * 4);
        next_ = number(10, 4);
        if (!has_runs && next_ + stride * (std::abs(height_) - 1) + (width_ * bits_ + 7) / 8 > bytes_.size())
            fail_cut_off();
        image_ = Image(width_, std::abs(height_), {masks_[3] != 0 ? 4 : 3, Depth::bits8});
        if (has_runs) read_runs();
        for (int y = 0; !has_runs && y < image_.height; ++y) {
            for (int x = 0; x < image_.width; ++x) put(x, y, sample(next_ + y * stride, x));
        }
        // A fourth byte that is 0 throughout is padding.
        if (masks_[3] != 0 && !has_any_alpha_) image_ = convert(image_, {3, Depth::bits8}, {});
        image_.metadata.set_resolution(field(24), field(28), 0.0254);
        constexpr std::uint32_t embedded_profile = 0x4D424544;
        if (field(56) == embedded_profile && std::size_t{14} + field(112) + field(116) <= bytes_.size())
            adopt_icc_profile(image_, std::span(bytes_).subspan(std::size_t{14} + field(112), field(116)),
                              notices);
        return std::move(image_);
    }

private:
    [[nodiscard]] std::uint32_t number(std::size_t at, std::size_t size) const {
        if (at + size > bytes_.size()) fail_cut_off();
        std::uint32_t value = 0;
        while (size-- > 0) value = value << 8U | bytes_[at + size];
        return value;
    }

    // Of the header; 0 where this version ends before it.
    [[nodiscard]] std::uint32_t field(std::size_t at) const {
        return at + 4 <= header_size_ ? number(14 + at, 4) : 0;
    }

    [[nodiscard]] unsigned run_bits() const {
        return packing_ == Packing::runs_of_8    ? 8
               : packing_ == Packing::runs_of_4  ? 4
               : packing_ == Packing::runs_of_24 ? 24
                                                 : 0;
    }

    [[nodiscard]] std::uint32_t sample(std::size_t start, std::size_t index) const {
        if (bits_ >= 8) return number(start + index * bits_ / 8, bits_ / 8);
        return number(start + index * bits_ / 8, 1) >> (8 - bits_ - index * bits_ % 8) & ((1U << bits_) - 1);
    }

    [[nodiscard]] Rgba8 color_of(std::uint32_t value) const {
        Rgba8 color{};
        for (int channel = 0; channel < 4; ++channel) {
            if (masks_[channel] == 0) continue;
            const int shift = std::countr_zero(masks_[channel]);
            const std::uint64_t top = masks_[channel] >> shift;
            const std::uint64_t level = (value & masks_[channel]) >> shift;
            color[channel] = static_cast<std::uint8_t>(top == 255 ? level : (level * 255 + top / 2) / top);
        }
        return color;
    }

    void put(std::int64_t x, std::int64_t y, std::uint32_t value) {
        if (x >= image_.width || y >= image_.height) return;
        const Rgba8 color = bits_ <= 8 ? palette_[value] : color_of(value);
        has_any_alpha_ |= color[3] != 0;
        std::copy_n(color.begin(), image_.layout.channels,
                    image_.row(static_cast<int>(height_ < 0 ? y : image_.height - 1 - y)) +
                        x * image_.layout.channels);
    }

    // Pixels that are skipped take the first colour of the palette.
    void read_runs() {
        enum Escape { end_of_row, end_of_picture, jump };
        std::int64_t x = 0;
        std::int64_t y = 0;
        const auto skip_to = [&](std::int64_t column, std::int64_t row) {
            for (; y <= row && y < image_.height; ++y, x = 0) {
                for (; x < (y < row ? width_ : std::min(column, width_)); ++x) put(x, y, 0);
            }
            x = column;
            y = row;
        };
        while (y < image_.height && !(y + 1 == image_.height && x >= width_)) {
            const std::uint32_t count = number(next_++, 1);
            if (count > 0) {
                for (std::size_t index = 0; index < count; ++index)
                    put(x++, y, sample(next_, bits_ == 4 ? index % 2 : 0));
                next_ += (bits_ + 7) / 8;
                continue;
            }
            const std::uint32_t escape = number(next_++, 1);
            if (escape == end_of_row || escape == end_of_picture) {
                skip_to(0, escape == end_of_row ? y + 1 : image_.height);
            } else if (escape == jump) {
                skip_to(x + number(next_, 1), y + number(next_ + 1, 1));
                next_ += 2;
            } else {
                for (std::size_t index = 0; index < escape; ++index) put(x++, y, sample(next_, index));
                next_ += std::size_t{(escape * bits_ + 15) / 16} * 2;
            }
        }
    }

    std::vector<std::uint8_t> bytes_;
    std::size_t header_size_;
    std::int64_t width_ = 0;
    std::int64_t height_ = 0;  // negative for rows from the top
    unsigned bits_ = 0;
    Packing packing_ = Packing::plain;
    std::array<std::uint32_t, 4> masks_{};
    std::array<Rgba8, 256> palette_{};
    std::size_t next_ = 0;
    Image image_;
    bool has_any_alpha_ = false;
};

}  // namespace

Image read_bmp(std::FILE* file, Notices& notices) {
    return Bmp(file).read(notices);
}

}  // namespace glblur::image
