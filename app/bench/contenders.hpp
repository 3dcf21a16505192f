// The lines of the benchmark.
#pragma once

#include "bench/entry.hpp"

namespace glblur::bench {

// Each of these is timed at every sigma.
std::vector<Contender> methods();

// Each of these has its own.
std::vector<Contender> variations(core::Size size);

}  // namespace glblur::bench
