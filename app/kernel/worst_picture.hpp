// The worst-case error of one set of weights against another, over all pictures.
//
// The picture that errs most is at the peak where the planned weight over the true weight passes some ratio
// and black elsewhere, or the reverse. So light the pixels in the order of that ratio, and take the largest
// difference of the two running sums, once they are encoded and clipped to white.
#pragma once

#include "glblur/options.hpp"

namespace glblur::core {

struct Mass {
    double planned = 0.0;
    double exact = 0.0;
};

class WorstPicture {
public:
    explicit WorstPicture(const Options& options);

    // Go from the furthest ratio towards 1; then darken(), and do the same from the other side.
    void light(Mass pixels);
    void darken() { sum_ = {}; }

    // Over the colours, and alpha, which is never encoded and never above 1.
    [[nodiscard]] double codes() const { return 255.0 * worst_; }

private:
    void note(Mass shown);

    bool encodes_;
    double peak_;  // as it is averaged
    Mass sum_;
    double worst_ = 0.0;
};

// Under a highlight, what shows lies far out in the kernel's tail. There a relative error of order n in
// 1 / sigma is larger, by up to this to the power n / 2.
double highlight_gain(double peak);

}  // namespace glblur::core
