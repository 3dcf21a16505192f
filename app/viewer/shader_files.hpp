// The files of shaders/viewer/, embedded when the program is built.
#pragma once

#include <string_view>

namespace glblur::viewer {

std::string_view shader_file(std::string_view name);

}  // namespace glblur::viewer
