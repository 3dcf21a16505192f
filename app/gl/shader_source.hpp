// Which shader draws a pass: a file of shaders/, and the macros that specialise it.
#pragma once

#include <string>

#include "plan/plan.hpp"

namespace glblur::gl {

struct ShaderSource {
    const char* file = "";
    std::string macros{};
};

// Where a pass's shader finds its taps.
enum class TapsIn { nowhere, constants, inputs, uniforms, table };
TapsIn taps_in(const core::Pass& pass);

// Offsets and weights, as shaders/fetch.glsl lists them.
std::vector<float> uniform_taps(const core::Pass& pass);

// With `is_covered`, for the texels that need no division by the coverage.
ShaderSource shader_for(const core::Plan& plan, int index, bool is_covered = false);

// The fragment shader, without its header.
std::string text_of(const ShaderSource& shader);

}  // namespace glblur::gl
