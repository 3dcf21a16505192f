// A GL loader under which every fetch is placed to 1/256 texel, as a GPU's is. Software renderers filter
// exactly.
#pragma once

#include "gl/context.hpp"
#include "plan/analysis/response.hpp"

namespace glblur::test {

using core::Filtering;
using Load = GLADapiproc (*)(const char* name);

Load loader_with(Filtering filtering);

}  // namespace glblur::test
