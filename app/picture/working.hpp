// Between a picture's stored samples and the premultiplied RGBA floats that are averaged.
#pragma once

#include "glblur/options.hpp"
#include "image/pixels.hpp"

namespace glblur::picture {

using image::Depth;
using image::Image;
using image::Pixel;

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

}  // namespace glblur::picture
