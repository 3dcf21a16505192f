// Each Gaussian is blurred on the smallest level that can carry it. From the widest down, each adds the sum
// so far in its vertical pass, so the whole sum is enlarged only once.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernel/kernels.hpp"
#include "kernel/worst_picture.hpp"
#include "plan/effects/effects.hpp"
#include "plan/effects/levels.hpp"

namespace glblur::core {
namespace {

double level_sigma(double sigma_source_px, int level) {
    return std::ldexp(
        std::sqrt(std::max(sigma_source_px * sigma_source_px - resampling_variance(level), 0.0)), -level);
}

int level_for(double sigma_source_px, float tolerance, double peak) {
    // At this many texels the pyramid errs by one code, and its error falls with the cube.
    const double least_texels = 1.85 * std::sqrt(highlight_gain(peak)) / std::cbrt(std::min(tolerance, 1.0f));
    int level = 0;
    while (level_sigma(sigma_source_px, level + 1) >= least_texels) ++level;
    return level;
}

}  // namespace

Result<Plan> plan_effect(const Request& request, const Bloom& bloom) {
    const Options& options = request.options;
    if (Status status = check_shared_pyramid("bloom", options); !status) return status;
    const Uniform settings{"bloom", {bloom.strength, bloom.threshold, bloom.threshold * bloom.knee}};
    PlanBuilder builder(request.frame, options.edge);
    const auto finish_as_bloom = [&](int image) -> Pass& {
        builder.pass(image).shader = Shader::bloom;
        builder.pass(image).uniforms = {settings};
        return builder.pass(image);
    };

    int bright = source_image;
    if (bloom.threshold > 0.0f) {
        // At full size, or a highlight's share would depend on how it falls on the smaller grid.
        bright = builder.add_full_size("threshold", source_image, {});
        finish_as_bloom(bright).variant = "THRESHOLD";
    }

    Levels levels(builder, request, bright);
    const double total = std::accumulate(bloom.weights.begin(), bloom.weights.end(), 0.0);
    // No one Gaussian scatters more than this.
    const double scattered_peak =
        held_peak(options) * bloom.strength * std::ranges::max(bloom.weights) / total;
    Request scattering = request;
    scattering.options.peak = static_cast<float>(std::max(scattered_peak, 1.0));
    scattering.round_peak = *request.for_cutting().peak;
    std::optional<int> sum;
    for (int index = static_cast<int>(bloom.weights.size()) - 1; index >= 0; --index) {
        if (bloom.weights[index] == 0.0f) continue;
        std::array<double, 2> sigmas{};
        Level level{};
        for (const int axis : axes) {
            sigmas[axis] =
                saturated_sigma(std::ldexp(request.sigma(axis), index), request.frame[axis], options.edge);
            level[axis] = level_for(sigmas[axis], options.tolerance, scattered_peak);
        }
        if (sum) sum = levels.enlarge_towards(*sum, level);
        int image = levels.image(level, std::ranges::min(sigmas));
        for (const int axis : axes) {
            Step step{.taps =
                          line_taps(scattering, level_sigma(sigmas[axis], level[axis]), options.tolerance)};
            // A single tap is taken to have weight 1, so the one that carries the Gaussian's weight is split.
            if (axis == 1 && step.taps.size() == 1) step.taps = {{0.0, 0.5}, {0.0, 0.5}};
            for (Tap& tap : step.taps) tap.weight *= axis == 1 ? bloom.weights[index] / total : 1.0;
            image = builder.add(direction_label(axis), image, along(axis, std::move(step)));
        }
        if (sum) builder.read_second(image, *sum);
        sum = image;
    }

    const int glow = levels.enlarge_towards(sum.value_or(bright), {0, 0});
    const int last = builder.add(
        "bloom", glow, {step_to_unit(builder.grid(glow, 0), 1.0), step_to_unit(builder.grid(glow, 1), 1.0)});
    builder.read_second(last, source_image);
    finish_as_bloom(last);
    Plan plan = std::move(builder).finish();
    if (options.tolerance < 0.5f) plan.storage = Storage::full_float;
    return plan;
}

}  // namespace glblur::core
