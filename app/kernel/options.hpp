// Range checks, and Options as the rest of the library reads and prints them.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <string>

#include "glblur/options.hpp"

namespace glblur::core {

inline constexpr int max_radius = 10000;
inline constexpr int max_side = 1 << 20;

// NaN is out of every range.
Status check_range(const char* field, float value, float lowest, float highest);
Status check_size(const char* what, int width, int height, Status::Code code);
Status first_failure(std::initializer_list<Status> checks);

inline float vertical_sigma(const Options& options) {
    return options.sigma_y.value_or(options.sigma);
}

// The peak that the tolerance holds for. Past this one, the reference's own tails end too soon.
inline double held_peak(const Options& options) {
    return std::min(options.peak.value_or(1), 1e12f);
}

// True if the kernel is not the plain sampled Gaussian, cut wherever the tolerance allows.
inline bool has_chosen_kernel(const Options& options) {
    return options.kernel != KernelShape::sampled || options.radius || options.truncate ||
           options.window != Window::none;
}

// The command-line flags that give these options: --sigma, and whatever differs from the default.
std::string to_flags(const Options& options);

}  // namespace glblur::core
