// Which shader draws a pass: a file of shaders/, and the macros that specialise it.
#pragma once

#include <string>

#include "gl/job.hpp"

namespace glblur::gl {

struct Variant {
    const char* file = "";
    std::string macros{};
};

// How many taps the shader has room for on each axis. Zeros if they are read from the table.
core::Size uniform_tap_counts(const core::Pass& pass);

// The shader has this axis's taps as constants.
bool has_built_in_taps(const core::Pass& pass, int axis);

// With `is_covered`, for the texels that need no division by the coverage.
Variant variant_of(const Job& job, int index, bool is_covered = false);

// The fragment shader, without its header.
std::string source_of(const Variant& variant);

}  // namespace glblur::gl
