// The `glblur apply` command that gives what the viewer would save.
#pragma once

#include "picture/settings.hpp"

namespace glblur::viewer {

// `input` is already quoted. The effect must have been placed on the picture.
std::string apply_command(const std::string& input, const std::string& output,
                          const picture::Settings& settings);

}  // namespace glblur::viewer
