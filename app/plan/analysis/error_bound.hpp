// The worst-case error of one set of weights against another, over all images.
//
// The image that errs most is white where the plan's weight over the true weight passes some ratio and
// black elsewhere, or the reverse. So sort the pixels by that ratio, and take the largest difference of
// the two running sums after encoding. In 2-D there are too many pixels to sort, so each axis is first
// reduced to its mass at a fixed set of ratios, in a way that can only overstate the error.
#pragma once

#include <span>
#include <vector>

#include "glblur/options.hpp"

namespace glblur::core {

// A summary of how weights differ from the exact ones, at least as bad as each pair that was added.
class Mismatch {
public:
    Mismatch();

    // Both may sum to less than 1, where a part falls outside the image.
    void add(std::span<const double> planned, std::span<const double> exact);

    // In 8-bit codes, for the 2-D weights that are the product of the two.
    friend double error_bound(const Mismatch& x, const Mismatch& y, Space space);

private:
    struct Mass {
        double planned = 0.0;
        double exact = 0.0;
    };
    [[nodiscard]] std::vector<Mass> masses() const;

    std::vector<double> excess_;  // at each ratio r, the sum of max(planned - r * exact, 0)
};

double error_bound(const Mismatch& x, const Mismatch& y, Space space);

}  // namespace glblur::core
