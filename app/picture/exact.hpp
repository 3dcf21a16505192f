// The CPU reference, applied to pictures.
#pragma once

#include "image/write.hpp"
#include "picture/settings.hpp"

namespace glblur::picture {

// The exact blur, premultiplied and in the options' space.
class ExactBlur {
public:
    ExactBlur(const Image& input, const Options& options, const core::Effect& effect = {},
              const Image* mask = nullptr);

    [[nodiscard]] Pixel at(int x, int y) const;
    [[nodiscard]] Image to_image(const image::Destination& destination, bool dithers) const;

private:
    int width_;
    int height_;
    int colors_;
    int channels_;
    Averaged averaged_;
    std::vector<double> values_;
};

// In 8-bit sRGB codes, over the colours as they would show on black, and alpha. Above white it is relative.
double error_in_codes(const Pixel& a, const Pixel& b, Space space);

struct Difference {
    double largest = 0.0;
    double sum_of_squares = 0.0;
    double count = 0.0;

    void add(const Pixel& a, const Pixel& b, Space space);
    [[nodiscard]] double psnr() const;  // of the colours, in decibels; infinite if they are the same
};

}  // namespace glblur::picture
