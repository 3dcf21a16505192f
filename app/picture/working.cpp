#include "picture/working.hpp"

#include <algorithm>
#include <cmath>

namespace glblur::picture {
namespace {

using image::change_colors;

bool holds_averaged_codes(const Image& image, const Averaged& averaged) {
    return averaged.space == Space::encoded && image.layout.depth != Depth::floats &&
           image.color.curves == averaged.color.curves;
}

}  // namespace

PixelReader::PixelReader(const Image& image, Averaged averaged)
    : image_(image), averaged_(std::move(averaged)) {
    if (image.layout.depth == Depth::floats) return;
    const double top = top_code(image.layout.depth);
    for (int channel = 0; channel < 3; ++channel) {
        for (int code = 0; code <= top; ++code) {
            double value = code / top;
            if (!holds_averaged_codes(image, averaged_)) {
                value = to_light(value, image.color, channel);
                if (averaged_.space == Space::encoded) value = to_code(value, averaged_.color, channel);
            }
            working_of_code_[channel].push_back(static_cast<float>(value));
        }
    }
}

Pixel PixelReader::at(int x, int y) const {
    std::array<double, 4> samples = samples_at(image_, x, y);
    if (image_.layout.depth != Depth::floats) {
        const double top = top_code(image_.layout.depth);
        const double alpha = image_.color.alpha_is_data ? 1.0 : samples[3];
        change_colors(samples, [&](double code, int channel) {
            return working_of_code_[channel][std::lrint(code * top)] * alpha;
        });
    } else if (averaged_.space == Space::encoded) {
        change_straight_colors(samples, image_, averaged_.color, image::to_code);
    }
    Pixel pixel{};
    std::ranges::transform(samples, pixel.begin(), [](double value) { return static_cast<float>(value); });
    return pixel;
}

void store_pixels(Image& image, int x, int y, std::span<const Pixel> pixels, const Averaged& averaged,
                  bool dithers) {
    const bool are_codes = holds_averaged_codes(image, averaged);
    for (const Pixel& pixel : pixels) {
        std::array<double, 4> samples{pixel[0], pixel[1], pixel[2],
                                      image.layout.has_alpha() ? pixel[3] : 1.0};
        if (averaged.space == Space::encoded && !are_codes)
            change_straight_colors(samples, image, averaged.color, image::to_light);
        if (image.layout.depth != Depth::floats) {
            const double alpha = image.color.alpha_is_data ? 1.0 : samples[3];
            change_colors(samples, [&](double value, int channel) {
                return alpha <= 1e-6 ? 0.0
                       : are_codes   ? value / alpha
                                     : to_code(value / alpha, image.color, channel);
            });
        }
        // The pattern of shaders/color.glsl.
        const double pattern =
            dithers ? std::fmod((x + 0.5) * 0.75487767 + (y + 0.5) * 0.56984029, 1.0) : 0.5;
        set_samples(image, x++, y, samples, 0.1 + 0.8 * pattern);
    }
}

}  // namespace glblur::picture
