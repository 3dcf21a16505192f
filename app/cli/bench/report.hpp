// The benchmark's results as a table, as JSON and as a chart.
#pragma once

#include "cli/bench/entry.hpp"

namespace glblur::cli {

double median(std::vector<double> values);

std::string to_table(const Results& results);
std::string to_json(const Results& results);

// Time and error against sigma, at the first size.
std::string to_svg(const Results& results);

}  // namespace glblur::cli
