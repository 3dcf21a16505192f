// The 1-D kernels that plans are made of.
#pragma once

#include <vector>

#include "kernel/taps.hpp"

namespace glblur::core {

// The share of the tolerance that cutting a kernel may use.
inline constexpr double planned_share = 0.9;

// The mass that one axis may cut off.
double allowed_tail_mass(const Options& options);

// The same cut, in sigmas of a continuous Gaussian.
double cut_in_sigmas(const Options& options);

// The kernel that a full-size pass applies. The options must be valid.
Kernel planned_kernel(const Options& options, double sigma);

// The kernel that errors are measured against: cut only where the user asked for it.
Kernel exact_kernel(const Options& options, double sigma);

// `count` weights of a Gaussian, summing to 1. With an even count it is centred between two texels.
std::vector<double> gaussian_weights(double sigma, int count);

// A kernel no longer than it needs to be, with the same effect on a line of `length` pixels.
std::vector<double> fold_weights(std::vector<double> weights, int length, Edge edge);

}  // namespace glblur::core
