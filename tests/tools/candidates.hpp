// The recipes that the tuner tries.
#pragma once

#include "plan/methods/recipe.hpp"

namespace glblur::tuner {

using namespace core;

struct Candidate {
    Recipe x{};
    Recipe y{};
    double unit = 1.0;  // of the coarsest level
    int extra_y_fetches = 0;
    bool stores_bytes = false;
    // What the search has found.
    int images = 0;
    double cost = 0.0;
    double least_cost = 0.0;
    double hopeless_below = 0.0;  // in sigma
};

// Those that treat both axes alike, or those that do not.
std::vector<Candidate> all_candidates(Tier tier, bool uneven);

}  // namespace glblur::tuner
