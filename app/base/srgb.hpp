// The sRGB transfer curve of IEC 61966-2-1.
#pragma once

#include <cmath>

namespace glblur::core {

// The curve's slope at black, where an error in light shows most.
inline constexpr double srgb_black_slope = 12.92;
// The light at which its straight part ends.
inline constexpr double srgb_toe = 0.0031308;

inline double srgb_encode(double light) {
    return light <= srgb_toe ? light * srgb_black_slope : 1.055 * std::pow(light, 1.0 / 2.4) - 0.055;
}

inline double srgb_decode(double code) {
    return code <= 0.04045 ? code / srgb_black_slope : std::pow((code + 0.055) / 1.055, 2.4);
}

}  // namespace glblur::core
