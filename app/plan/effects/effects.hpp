// The planning function of each effect. The request is valid.
#pragma once

#include "plan/request.hpp"

namespace glblur::core {

// In planner.cpp: the blur by its method, with no effect.
Result<Plan> plan_effect(const Request& request, std::monostate none);

Result<Plan> plan_effect(const Request& request, const Cards& cards);
Result<Plan> plan_effect(const Request& request, const VariableBlur& variable);
Result<Plan> plan_effect(const Request& request, const Bloom& bloom);
Result<Plan> plan_effect(const Request& request, const RadialBlur& radial);

// They share pixels, but no area.
bool abut(const Glass& a, const Glass& b);

// The sigma of a radial blur's turn, in radians, or of the logarithm of its scale.
double path_sigma(double sigma, const Size& frame, RadialBlur::Motion motion);

}  // namespace glblur::core
