// A request in, a list of passes out. Pure: no GL, no state.
#pragma once

#include "plan/request.hpp"

namespace glblur::core {

Result<Plan> make_plan(const Request& request);

// The last step of make_plan, for a plan from elsewhere: converts, stretches and stores as the ends need.
Result<Plan> fit_to_ends(Plan plan, const Request& request);

// Names the first field that is out of range.
Status validate(const Effect& effect);

// The widest sigma that the effect blurs with, over Options::sigma.
double widest_sigma_factor(const Effect& effect);

}  // namespace glblur::core
