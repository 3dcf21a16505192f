// The benchmark's results as a table, as JSON and as a chart.
#pragma once

#include "bench/measure.hpp"

namespace glblur::cli {

using bench::Entry;
using bench::median;
using bench::Quality;
using bench::Results;

std::string to_table(const Results& results);
std::string to_json(const Results& results);

// Time and error against sigma, at the first size.
std::string to_svg(const Results& results);

}  // namespace glblur::cli
