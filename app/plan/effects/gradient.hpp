// Where a variable blur's ready-made mask has which values.
#pragma once

#include "plan/request.hpp"

namespace glblur::core {

// In pixels, so that a radial gradient is round on any frame.
struct Gradient {
    Gradient(const VariableBlur& variable, const Size& frame);

    // The axis along which alone it changes, if there is one.
    [[nodiscard]] std::optional<int> only_axis() const;

    // Boxes that hold the pixels whose mask value is above `least` and at most `most`, and `margin` more.
    // With only one axis they hold no others.
    [[nodiscard]] std::vector<Region> between(double least, double most, double margin) const;

    VariableBlur variable;
    Size frame;
    std::array<double, 2> start{};
    std::array<double, 2> direction{};
    double length = 0.0;
};

}  // namespace glblur::core
