// A plan that holds at any frame size: each image's size is a formula.
#pragma once

#include <string>

#include "glblur/export.hpp"
#include "plan/planner.hpp"

namespace glblur::exporter {

// ceil(frame / divisor) + extra
struct SizeFormula {
    int divisor = 1;
    int extra = 0;

    [[nodiscard]] bool is_frame() const { return divisor == 1 && extra == 0; }
    [[nodiscard]] std::string text(const std::string& frame) const;
};

struct Portable {
    Options options{};
    ExportOptions export_options{};
    core::Plan plan{};  // its own sizes are not to be used
    std::vector<std::array<SizeFormula, 2>> sizes{};
    double fetches_per_pixel = 0.0;  // at 1920x1080
    double error_bound = 0.0;

    [[nodiscard]] int pass_count() const { return static_cast<int>(plan.passes.size()); }

    // Every pass is one line of taps at the frame's size, so it needs only uv and a texel step.
    [[nodiscard]] bool is_full_size_lines() const;

    // The pass works its weights out as it goes, in place of listing them.
    [[nodiscard]] bool computes_weights(int index) const;
};

Result<Portable> make_portable(const Options& options, const ExportOptions& export_options,
                               int max_passes = 100);

}  // namespace glblur::exporter
