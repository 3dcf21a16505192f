// From weights to texture fetches.
//
// A GPU's bilinear filter has weights of 8 fractional bits: some round to them, and some cut off. A fetch
// that lies on that grid of 1/256 texel is the same on both kinds, and on an exact filter.
#pragma once

#include <span>
#include <vector>

#include "glblur/kernel.hpp"

namespace glblur::core {

inline constexpr double filter_steps = 256.0;

// Linear sampling: symmetric weights, one texel apart, as half as many bilinear fetches.
std::vector<Tap> pair_weights(std::span<const double> weights);

// One fetch for each weight.
std::vector<Tap> single_taps(std::span<const double> weights);

// Each moved to the nearest place on the filter's grid.
std::vector<Tap> on_grid(std::vector<Tap> taps);

// Pairs on the grid, but for those that must stay apart if this axis is to err by at most half the tolerance.
// That includes the error of having cut off `mass_cut_off`.
std::vector<Tap> safe_taps(std::span<const double> weights, double mass_cut_off, const Options& options);

// For shaders/dynamic.glsl, which pairs all weights or none: the least sigma at which it may.
double least_paired_sigma(const Options& options);

}  // namespace glblur::core
