// What one pass does along one axis, as weights on whole texels.
#pragma once

#include <vector>

#include "plan/plan.hpp"

namespace glblur::cpu {

// Output i is the sum of phases[i % phases.size()], moved on by `stride` inputs for each round of the phases.
struct Line {
    struct Phase {
        std::vector<int> offsets;
        std::vector<float> weights;
    };

    int axis = 0;
    int inputs = 0;
    int outputs = 0;
    Edge edge = Edge::clamp;
    int stride = 1;
    std::vector<Phase> phases{};
    std::vector<float> gains{};  // for each output, where the edge is renormalized

    [[nodiscard]] const Phase& phase_of(int output) const { return phases[output % phases.size()]; }
    [[nodiscard]] int start_of(int output) const { return output / static_cast<int>(phases.size()) * stride; }
    [[nodiscard]] core::Range inputs_read() const;
    [[nodiscard]] int most_weights() const;
    [[nodiscard]] bool only_shifts() const {
        return phases.size() == 1 && stride == 1 && most_weights() == 1 && gains.empty();
    }
};

// In the order that is cheapest to run. None if a pass of the plan is not a product of its two axes.
std::optional<std::vector<Line>> lines_of(const core::Plan& plan);

}  // namespace glblur::cpu
