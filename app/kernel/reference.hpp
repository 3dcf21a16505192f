// The parts of the exact reference that the effects' references build on.
#pragma once

#include <span>
#include <vector>

#include "glblur/options.hpp"

namespace glblur::core {

// Rows of interleaved channels.
struct Samples {
    std::span<double> values;
    int width = 0;
    int height = 0;
    int channels = 4;

    [[nodiscard]] double* at(int x, int y) const {
        return &values[(static_cast<std::size_t>(y) * width + x) * channels];
    }
};

// The pixel that stands at `index` on a line of `length`, or -1 for none.
int pixel_at(int index, int length, Edge edge);

// By distance from the centre.
std::vector<double> line_weights(double sigma, Options options);

// reference_blur() for valid options and any sigma.
void blur_exactly(const Samples& image, const Options& given);

// The same, where the axes are turned.
void blur_turned_exactly(const Samples& image, const Options& options);

}  // namespace glblur::core
