// Which shader draws a pass: a file of shaders/, and the macros that specialise it.
#pragma once

#include <span>
#include <string>

#include "plan/slots.hpp"

namespace glblur::gl {

struct ShaderSource {
    const char* file = "";
    std::string macros{};
};

// How many taps the shader has room for on each axis. Zeros if they are read from the table.
core::Size uniform_tap_counts(const core::Pass& pass);

// The shader has this axis's taps as constants.
bool has_built_in_taps(const core::Pass& pass, int axis);

// With `is_covered`, for the texels that need no division by the coverage.
ShaderSource shader_for(const core::Plan& plan, std::span<const core::Slot> slots, int index,
                        bool is_covered = false);

// The fragment shader, without its header.
std::string text_of(const ShaderSource& shader);

}  // namespace glblur::gl
