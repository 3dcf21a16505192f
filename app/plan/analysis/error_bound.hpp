// The worst picture's error in 2-D. There are too many pixels to sort by their ratio, so each axis is first
// reduced to its mass at a fixed set of ratios, in a way that can only overstate the error.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "kernel/worst_picture.hpp"

namespace glblur::core {

// A summary of how weights differ from the exact ones, at least as bad as each pair that was added.
class Mismatch {
public:
    Mismatch();

    // Both may sum to less than 1, where a part falls outside the image.
    void add(std::span<const double> planned, std::span<const double> exact);

    // In 8-bit codes, for the 2-D weights that are the product of the two.
    friend double error_bound(const Mismatch& x, const Mismatch& y, const Options& options);

private:
    [[nodiscard]] std::vector<Mass> masses() const;

    // At each ratio r above 1, the sum of max(planned - r * exact, 0); and for r below 1, of the reverse.
    // Each is summed from its own far end, so that a tail keeps its precision under any peak.
    std::array<std::vector<double>, 2> beyond_;
};

double error_bound(const Mismatch& x, const Mismatch& y, const Options& options);

}  // namespace glblur::core
