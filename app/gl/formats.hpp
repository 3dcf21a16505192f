// GL's internal formats, as the planner sees them.
#pragma once

#include <optional>

#include "gl/context.hpp"

namespace glblur::gl {

// None for a compressed, an integer or a rare one.
std::optional<core::Format> known_format(GLenum internal_format);

// Compressed ones included.
bool is_srgb_format(GLenum format);

}  // namespace glblur::gl
