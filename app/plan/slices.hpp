// Cuts a slow plan into slices of a few rows, so that it can be drawn over many frames, and watched.
#pragma once

#include "plan/plan.hpp"

namespace glblur::core {

struct Slice {
    int pass = 0;
    Region region{};
};

struct Progress {
    int pass = 0;
    int row = 0;
    double share_done = 0.0;

    // The next slices, as many as `fetch_budget` pays for, and at least one row.
    std::vector<Slice> advance(const Plan& plan, double fetch_budget);
    [[nodiscard]] bool is_done() const { return share_done >= 1.0; }
};

}  // namespace glblur::core
