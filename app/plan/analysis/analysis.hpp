// What a plan costs, and how wrong it can be.
#pragma once

#include "glblur/analysis.hpp"
#include "plan/request.hpp"

namespace glblur::core {

// Without the sigmas and the error bound.
Analysis cost_of(const Plan& plan);

// With the error bound, for the plan of a plain blur.
Analysis analyze_plan(const Plan& plan, const Options& options);

Result<Analysis> analyze(const Request& request);

}  // namespace glblur::core
