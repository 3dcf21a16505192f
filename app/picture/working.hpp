// Between a picture's stored samples and the premultiplied RGBA floats that are averaged.
#pragma once

#include "glblur/options.hpp"
#include "image/pixels.hpp"

namespace glblur::picture {

using image::Depth;
using image::Image;
using image::Pixel;

// Light, or the codes that these colours give it.
struct Averaged {
    Space space;
    image::Color color{};
};

class PixelReader {
public:
    PixelReader(const Image& image, Averaged averaged);
    [[nodiscard]] Pixel at(int x, int y) const;

private:
    const Image& image_;
    Averaged averaged_;
    std::array<std::vector<float>, 3> working_of_code_;
};

// Writes `pixels` to a row, from column x. An image without alpha takes them as if over black.
void store_pixels(Image& image, int x, int y, std::span<const Pixel> pixels, const Averaged& averaged,
                  bool dithers);

}  // namespace glblur::picture
