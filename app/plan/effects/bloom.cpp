// Each Gaussian is blurred on the smallest level that can carry it. From the widest down, each adds the sum
// so far in its vertical pass, so the whole sum is enlarged only once.
#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "plan/effects/effects.hpp"
#include "plan/methods/levels.hpp"

namespace glblur::core {
namespace {

// Where the next Gaussian is strong enough, it lies over this one's tail, so no peak can bring that out.
bool is_overlaid(const Bloom& bloom, int index) {
    return index + 1 < std::ssize(bloom.weights) && 2.0f * bloom.weights[index + 1] >= bloom.weights[index];
}

// What one of the Gaussians is planned for. It scatters only its share of the light, so it has a lower peak,
// or may err by more.
Request request_for(Request request, const Bloom& bloom, int index, double share) {
    const double scattered = share * bloom.strength;
    const double limit = bloom.clamp.value_or(HUGE_VALF);
    const double peak = scattered * std::min(held_peak(request.options), limit);
    // Codes grow as light to the power 1 / 2.4, and the errors of two Gaussians may meet.
    const double leeway =
        std::clamp(0.5 * std::pow(peak, -1.0 / 2.4), is_overlaid(bloom, index) ? 2.0 : 1.0, 4.0);
    request.round_peak =
        is_overlaid(bloom, index)
            ? 1.0f
            : static_cast<float>(scattered * std::min<double>(*request.for_cutting().peak, limit));
    request.options.peak = is_overlaid(bloom, index) ? 1.0f : static_cast<float>(std::max(peak, 1.0));
    request.options.tolerance *= static_cast<float>(leeway);
    return request;
}

}  // namespace

Result<Plan> plan_effect(const Request& request, const Bloom& bloom) {
    const Options& options = request.options;
    if (Status status = check_shared_pyramid("bloom", options); !status) return status;
    const Uniform settings{"bloom",
                           {bloom.strength, bloom.threshold, bloom.threshold * bloom.knee,
                            bloom.clamp.value_or(std::numeric_limits<float>::max())}};
    PlanBuilder builder(request);
    const auto finish_as_bloom = [&](int image) -> Pass& {
        builder.pass(image).shader = Shader::bloom;
        builder.pass(image).uniforms = {settings};
        return builder.pass(image);
    };

    int bright = source_image;
    if (bloom.threshold > 0.0f || bloom.clamp) {
        // At full size, or a highlight's share would depend on how it falls on the smaller grid.
        bright = builder.add_full_size("threshold", source_image, {});
        finish_as_bloom(bright).macros = {"THRESHOLD"};
    }

    Levels levels(builder, request, bright);
    const double total = std::accumulate(bloom.weights.begin(), bloom.weights.end(), 0.0);
    std::optional<int> sum;
    for (int index = static_cast<int>(bloom.weights.size()) - 1; index >= 0; --index) {
        if (bloom.weights[index] == 0.0f) continue;
        const Request part = request_for(request, bloom, index, bloom.weights[index] / total);
        // A pyramid errs in proportion to the light, so under a wider Gaussian it counts by its weight.
        const double pyramid_tolerance = std::max<double>(
            part.options.tolerance, is_overlaid(bloom, index)
                                        ? options.tolerance * std::min(total / bloom.weights[index], 5.0)
                                        : 0.0);
        std::array<double, 2> sigmas{};
        Level level{};
        for (const int axis : axes) {
            sigmas[axis] = request.saturated(std::ldexp(request.sigma(axis), index), axis);
            // At this many texels the pyramid errs by one code.
            level[axis] = level_for(sigmas[axis], 1.85 * strictness(pyramid_tolerance, *part.options.peak));
        }
        if (sum) sum = levels.enlarge_towards(*sum, level);
        int image = levels.image(level, std::ranges::min(sigmas));
        for (const int axis : axes) {
            Step step{.taps =
                          line_taps(part, level_sigma(sigmas[axis], level[axis]), part.options.tolerance)};
            // A single tap is taken to have weight 1, so the one that carries the Gaussian's weight is split.
            if (axis == 1 && step.taps.size() == 1) step.taps = {{0.0, 0.5}, {0.0, 0.5}};
            for (Tap& tap : step.taps) tap.weight *= axis == 1 ? bloom.weights[index] / total : 1.0;
            image = builder.add(direction_label(axis), image, along(axis, std::move(step)));
        }
        if (sum) builder.read_second(image, *sum);
        sum = image;
    }

    const int glow = levels.enlarge_towards(sum.value_or(bright), {0, 0});
    const int last = builder.add("bloom", glow, builder.steps_to_frame(glow));
    builder.read_second(last, source_image);
    finish_as_bloom(last);
    return finish_effect(std::move(builder), options);
}

}  // namespace glblur::core
