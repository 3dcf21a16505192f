// Options and a size in, a list of passes out. Pure: no GL, no state.
#pragma once

#include <optional>

#include "core/builder.hpp"
#include "core/recipe.hpp"
#include "glblur/analysis.hpp"

namespace glblur::core {

inline constexpr float max_naive_sigma = 16.0f;

struct Request {
    Options options{};
    Size frame{};
    // The plan must hold at any size, as an export must: nothing may depend on `frame` but image sizes.
    bool portable = false;
    int max_passes = 100;  // for a pyramid

    [[nodiscard]] double sigma(int axis) const;
};

Result<Plan> make_plan(const Request& request);

// Without the sigmas and the error bound, which only a plain blur has.
Analysis cost_of(const Plan& plan);

// With the error bound.
Analysis analyze_plan(const Plan& plan, const Options& options);

// The planning function of each method. The options are valid.
Result<Plan> plan_linear(const Request& request);
Result<Plan> plan_separable(const Request& request);
Result<Plan> plan_naive(const Request& request);
Result<Plan> plan_box(const Request& request);
Result<Plan> plan_fft(const Request& request);
Result<Plan> plan_kawase(const Request& request);
std::optional<Plan> plan_pyramid(const Request& request);  // none where no level meets the tolerance

// The weights of a full-size pass along `axis`.
std::vector<double> full_size_weights(const Request& request, int axis);

// Under wrap or mirror, all sigmas beyond the one returned give the same flat result.
double saturated_sigma(double sigma, int length, Edge edge);

// The widest texel, in pixels, at which a wrapped or mirrored image may be put together from copies.
double widest_tiling_unit(const Options& options, double sigma, int length);

// Builds `stages` into a plan, with a tiling pass where that keeps mirror's and wrap's borders small.
Plan build_stages(const Request& request, std::vector<Stage> stages);

// The weights of one moving average whose variance is `variance`, with fractional ends.
std::vector<double> box_weights(double variance);

}  // namespace glblur::core
