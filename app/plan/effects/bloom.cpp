// Each Gaussian is blurred on the smallest level that can carry it. From the smallest level up, each adds
// the sum so far in its last pass, so the whole sum is enlarged only once.
#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>
#include <string_view>

#include "plan/effects/effects.hpp"
#include "plan/methods/levels.hpp"

namespace glblur::core {
namespace {

// The light that the wider Gaussians lay where this one is cut, at about 4.5 sigmas. Equal weights give 1.
double cover_of(const Bloom& bloom, int index) {
    double light = 0.0;
    for (int wider = index + 1; wider < std::ssize(bloom.weights); ++wider) {
        const double area = std::ldexp(1.0, 2 * (wider - index));
        light += bloom.weights[wider] * std::exp(-10.0 / area) / area;
    }
    return std::min(light / (0.07 * bloom.weights[index]), 1.0);
}

// One of the Gaussians.
struct Part {
    Request request;
    double share = 0.0;
    std::array<double, 2> sigmas{};
    Level level{};
};

// It scatters only its share of the light, so it has a lower peak, or may err by more.
Part part_of(const Request& whole, const Bloom& bloom, int index, double share) {
    // Under enough of the wider ones, no peak can bring out this one's tail.
    const double cover = cover_of(bloom, index);
    const bool overlaid = cover >= 0.25;
    const auto scattered = [&](double light) {
        return share * bloom.strength * std::min<double>(light, bloom.clamp.value_or(HUGE_VALF));
    };
    const double peak = scattered(held_peak(whole.options));
    // Codes grow as light to the power 1 / 2.4, and the errors of two Gaussians may meet.
    const double dimness = std::pow(peak, -1.0 / 2.4);
    const double leeway = std::clamp(0.5 * dimness, overlaid ? 2.0 * std::pow(cover, 1.5) : 1.0, 4.0);
    // Under a wider Gaussian a pyramid errs most on a lone highlight, and no more once that clips.
    const double pyramid_leeway = overlaid ? std::clamp(2.4 * dimness, 0.5, 5.0) : leeway;

    Part part{whole, share};
    Options& options = part.request.options;
    part.request.round_peak = overlaid ? 1.0f : static_cast<float>(scattered(*whole.for_cutting().peak));
    options.peak = overlaid ? 1.0f : static_cast<float>(std::max(peak, 1.0));
    options.tolerance *= static_cast<float>(leeway);
    // At 1.85 texels the pyramid errs by one code.
    const double least_texels = 1.85 * strictness(whole.options.tolerance * pyramid_leeway, *options.peak);
    for (const int axis : axes) {
        part.sigmas[axis] = whole.saturated(std::ldexp(whole.sigma(axis), index), axis);
        part.level[axis] = level_for(part.sigmas[axis], least_texels);
    }
    return part;
}

// In the order in which they are summed. The sum must never shrink, which would blur it once more, and the
// widest Gaussian may need a finer level than the next: its tail lies bare.
std::vector<Part> parts_of(const Request& request, const Bloom& bloom) {
    const double total = std::accumulate(bloom.weights.begin(), bloom.weights.end(), 0.0);
    std::vector<Part> parts;
    for (int index = static_cast<int>(bloom.weights.size()) - 1; index >= 0; --index) {
        if (bloom.weights[index] > 0.0f)
            parts.push_back(part_of(request, bloom, index, bloom.weights[index] / total));
    }
    std::ranges::stable_sort(parts, std::greater(), &Part::level);
    for (std::size_t next = 1; next < parts.size(); ++next)
        parts[next].level[1] = std::min(parts[next].level[1], parts[next - 1].level[1]);
    return parts;
}

// From its level back to that: two lines or, where those would be long, a pyramid of better filters.
std::vector<Stage> stages_of(const Part& part) {
    std::array<Ladder, 2> lines;
    std::array<Ladder, 2> deeper;
    for (const int axis : axes) {
        const double sigma = level_sigma(part.sigmas[axis], part.level[axis]);
        std::vector<Tap>& taps = lines[axis].gaussian.taps;
        taps = line_taps(part.request, sigma, part.request.options.tolerance);
        // A single tap is taken to have weight 1, so the one that carries the Gaussian's share is split.
        if (axis == 1 && taps.size() == 1) taps = {{0.0, 0.5}, {0.0, 0.5}};
        deeper[axis] = exact_ladder(part.request, sigma).value_or(lines[axis]);
    }
    Costs costs = costs_of(part.request.options.tuning);
    costs.pass = std::ldexp(costs.pass, part.level[0] + part.level[1]);
    std::vector<Stage> stages =
        std::min(schedule(std::move(lines), costs), schedule(std::move(deeper), costs),
                 [&costs](const std::vector<Stage>& one, const std::vector<Stage>& other) {
                     return estimated_cost(one, costs, Storage::full_float) <
                            estimated_cost(other, costs, Storage::full_float);
                 });
    const auto vertical = std::ranges::find(stages, std::string_view(direction_label(1)), &Stage::label);
    for (Tap& tap : vertical->steps[1].taps) tap.weight *= part.share;
    return stages;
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
    std::optional<int> sum;
    for (const Part& part : parts_of(request, bloom)) {
        if (sum) sum = levels.enlarge_towards(*sum, part.level);
        int image = levels.image(part.level, std::ranges::min(part.sigmas));
        for (Stage& stage : stages_of(part)) image = builder.add(stage.label, image, std::move(stage.steps));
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
