#include "picture/working.hpp"

#include <algorithm>

#include "base/srgb.hpp"

namespace glblur::picture {
namespace {

using image::change_colors;

// Floats are premultiplied, but the sRGB curve applies to straight colours.
void change_straight_colors(std::array<double, 4>& samples, double (*curve)(double)) {
    const double alpha = samples[3] > 0.0 ? samples[3] : 1.0;
    change_colors(samples, [&](double value) { return curve(value / alpha) * alpha; });
}

}  // namespace

PixelReader::PixelReader(const Image& image, Space space) : image_(image), space_(space) {
    if (image.layout.depth == Depth::floats) return;
    const double top = top_code(image.layout.depth);
    for (int code = 0; code <= top; ++code) {
        const double light = to_light(code / top, image.color);
        working_of_code_.push_back(
            static_cast<float>(space == Space::linear ? light : core::srgb_encode(light)));
    }
}

Pixel PixelReader::at(int x, int y) const {
    std::array<double, 4> samples = samples_at(image_, x, y);
    if (image_.layout.depth != Depth::floats) {
        const double top = top_code(image_.layout.depth);
        change_colors(samples,
                      [&](double code) { return working_of_code_[std::lrint(code * top)] * samples[3]; });
    } else if (space_ == Space::encoded) {
        change_straight_colors(samples, core::srgb_encode);
    }
    Pixel pixel{};
    std::ranges::transform(samples, pixel.begin(), [](double value) { return static_cast<float>(value); });
    return pixel;
}

void store_pixels(Image& image, int x, int y, std::span<const Pixel> pixels, Space space, bool dithers) {
    for (const Pixel& pixel : pixels) {
        std::array<double, 4> samples{pixel[0], pixel[1], pixel[2],
                                      image.layout.has_alpha() ? pixel[3] : 1.0};
        if (space == Space::encoded) change_straight_colors(samples, core::srgb_decode);
        if (image.layout.depth != Depth::floats) {
            change_colors(samples, [&](double light) {
                return samples[3] > 1e-6 ? to_code(light / samples[3], image.color) : 0.0;
            });
        }
        // The pattern of shaders/color.glsl.
        const double pattern =
            dithers ? std::fmod((x + 0.5) * 0.75487767 + (y + 0.5) * 0.56984029, 1.0) : 0.5;
        set_samples(image, x++, y, samples, 0.1 + 0.8 * pattern);
    }
}

}  // namespace glblur::picture
