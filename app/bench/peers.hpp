// Other people's blurs, re-implemented from their published descriptions as plans. They share this project's
// shaders, borders and half-float images, so that only the method differs. Dual Kawase is Method::kawase.
#pragma once

#include "plan/methods/methods.hpp"

namespace glblur::bench {

// Halve, then one fractional step, until sigma is 4; paired taps to 3 sigma; one bilinear stretch.
core::Plan plan_skia_style(const core::Request& request);

// After Aras Pranckevicius's Smol Gaussian: box-halve while sigma is 6 or more, two halvings to a pass;
// subtract the variance; paired taps to 4 sigma; a cubic B-spline back, or bilinear at 2x.
core::Plan plan_smol_style(const core::Request& request);

// The blur that is pasted most: row 12 of Pascal's triangle cut to nine texels, a fetch for each, on each
// axis at full size. Its width is fixed, whatever sigma is asked for.
core::Plan plan_nine_taps(const core::Request& request);

}  // namespace glblur::bench
