// Turns the plain GLSL of code.hpp and of shaders/' helpers into other languages. That GLSL has one
// statement or signature a line, and no ?: or assignment to a swizzle or parameter.
#pragma once

#include <string>

namespace glblur::exporter {

std::string to_hlsl(const std::string& glsl);
std::string to_wgsl(const std::string& glsl);

}  // namespace glblur::exporter
