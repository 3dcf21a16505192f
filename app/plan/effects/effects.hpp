// The planning function of each effect. The request is valid.
#pragma once

#include "plan/request.hpp"

namespace glblur::core {

// In planner.cpp: the blur by its method, with no effect.
Result<Plan> plan_effect(const Request& request, std::monostate none);

Result<Plan> plan_effect(const Request& request, const Glass& glass);
Result<Plan> plan_effect(const Request& request, const VariableBlur& variable);
Result<Plan> plan_effect(const Request& request, const Bloom& bloom);

}  // namespace glblur::core
