// A request in, a list of passes out. Pure: no GL, no state.
#pragma once

#include "plan/request.hpp"

namespace glblur::core {

Result<Plan> make_plan(const Request& request);

// The plan of the request, and all that it meets as its sigma runs from 0 to `largest_sigma`.
Result<std::vector<Plan>> plans_up_to(Request request, float largest_sigma);

// The first step of make_plan: settles the peak and the tuning, where the options leave them to the ends.
Request with_defaults(Request request);

// The last step of make_plan, for a plan from elsewhere: converts, stretches and stores as the ends need.
Result<Plan> fit_to_ends(Plan plan, const Request& request);

// Names the first field that is out of range.
Status validate(const Effect& effect);

// The widest sigma that the effect blurs with, over Options::sigma.
double widest_sigma_factor(const Effect& effect);

}  // namespace glblur::core
