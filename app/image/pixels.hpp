// Between an image's stored samples and the premultiplied RGBA floats that are averaged.
#pragma once

#include <span>

#include "glblur/options.hpp"
#include "image/image.hpp"

namespace glblur::image {

using Pixel = std::array<float, 4>;

// Red, green, blue and alpha as stored; integers run from 0 to 1.
std::array<double, 4> samples_at(const Image& image, int x, int y);

class PixelReader {
public:
    PixelReader(const Image& image, Space space);
    [[nodiscard]] Pixel at(int x, int y) const;

private:
    const Image& image_;
    Space space_;
    std::vector<float> working_of_code_;
};

// Writes `pixels` to a row, from column x. An image without alpha takes them as if over black.
void store_pixels(Image& image, int x, int y, std::span<const Pixel> pixels, Space space, bool dithers);

// The same picture in another layout, or with another curve. Keeps the colour of transparent pixels.
Image convert(const Image& image, Layout layout, const Color& color);

// Drops alpha by laying the picture over white.
Image flatten(const Image& image);

// With a transparent border of this width on each axis.
Image pad(const Image& image, std::array<int, 2> border);

// Turns it upright, given an EXIF orientation from 1 to 8.
Image orient(Image image, int orientation);

// Replaces NaN and infinity by the mean of their finite neighbours, and counts the pixels.
std::size_t replace_non_finite(Image& image);

bool is_opaque(const Image& image);

// At least 1.
float brightest_value(const Image& image);

}  // namespace glblur::image
