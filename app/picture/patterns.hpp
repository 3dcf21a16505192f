// Pictures made to show a blur's faults.
#pragma once

#include "picture/working.hpp"
#include "plan/plan.hpp"

namespace glblur::picture {

// Grey: gratings, a zone plate and sparse dots.
Image stress_chart(core::Size size);

// The same, with coloured edges that show the colour space, and a transparent part.
Image test_chart(core::Size size);

// Floats: one pixel on black, so bright that its blur shows at any moderate sigma.
Image impulse(core::Size size);

}  // namespace glblur::picture
