// Checks an effect's fields, and hands its planner to the engine.
#include <algorithm>
#include <cmath>
#include <limits>

#include "core/options.hpp"
#include "effects/effects.hpp"

namespace glblur {
namespace effects {
namespace {

using core::check_range;
using core::first_failure;

constexpr float far_away = 1e7f;
constexpr float unlimited = std::numeric_limits<float>::max();

Status unless(bool holds, const char* message) {
    return holds ? Status{} : Status{Status::Code::invalid_option, message};
}

Status check(std::monostate /*plain*/) {
    return {};
}

Status check(const Glass& glass) {
    return first_failure({
        check_range("glass x", glass.x, -far_away, far_away),
        check_range("glass y", glass.y, -far_away, far_away),
        check_range("glass width", glass.width, 0, far_away),
        check_range("glass height", glass.height, 0, far_away),
        check_range("glass corner_radius", glass.corner_radius, 0, far_away),
        check_range("glass tint red", glass.tint[0], 0, unlimited),
        check_range("glass tint green", glass.tint[1], 0, unlimited),
        check_range("glass tint blue", glass.tint[2], 0, unlimited),
        check_range("glass tint opacity", glass.tint[3], 0, 1),
        check_range("glass grain", glass.grain, 0, 1),
    });
}

Status check(const VariableBlur& variable) {
    const bool has_texture = variable.mask == VariableBlur::Mask::texture;
    return first_failure({
        check_range("variable from x", variable.from[0], -100, 100),
        check_range("variable from y", variable.from[1], -100, 100),
        check_range("variable to x", variable.to[0], -100, 100),
        check_range("variable to y", variable.to[1], -100, 100),
        check_range("variable sharp", variable.sharp, 0, 0.999f),
        unless(has_texture ||
                   std::hypot(variable.to[0] - variable.from[0], variable.to[1] - variable.from[1]) > 1e-6f,
               "variable from and to are the same point; move them apart"),
        unless(!has_texture || variable.texture != 0, "variable mask is texture, but variable texture is 0"),
    });
}

Status check(const Bloom& bloom) {
    for (const float weight : bloom.weights) {
        if (Status status = check_range("a bloom weight", weight, 0, 1e6f); !status) return status;
    }
    return first_failure({
        check_range("bloom strength", bloom.strength, 0, 1),
        check_range("bloom threshold", bloom.threshold, 0, unlimited),
        check_range("bloom knee", bloom.knee, 0, 1),
        unless(std::ranges::max(bloom.weights) > 0.0f,
               "the bloom weights are all 0; at least one must be positive"),
    });
}

}  // namespace

Status validate(const Effect& effect) {
    return std::visit([](const auto& chosen) { return check(chosen); }, effect);
}

double widest_sigma_factor(const Effect& effect) {
    double factor = 1.0;
    if (const auto* bloom = std::get_if<Bloom>(&effect)) {
        for (int index = 0; index < std::ssize(bloom->weights); ++index) {
            if (bloom->weights[index] > 0.0f) factor = std::ldexp(1.0, index);
        }
    }
    return factor;
}

Result<core::Plan> make_plan(const core::Request& request, const Effect& effect) {
    if (const auto* variable = std::get_if<VariableBlur>(&effect)) return plan_variable(request, *variable);
    if (const auto* bloom = std::get_if<Bloom>(&effect)) return plan_bloom(request, *bloom);
    Result<core::Plan> blur = core::make_plan(request);
    const auto* glass = std::get_if<Glass>(&effect);
    if (!blur || glass == nullptr) return blur;
    return plan_glass(std::move(*blur), *glass);
}

Status apply_effect(Blur& blur, const Source& source, const Target& target, const Options& options,
                    const Effect& effect) {
    if (const auto* glass = std::get_if<Glass>(&effect)) return blur.apply(source, target, options, *glass);
    if (const auto* variable = std::get_if<VariableBlur>(&effect))
        return blur.apply(source, target, options, *variable);
    if (const auto* bloom = std::get_if<Bloom>(&effect)) return blur.apply(source, target, options, *bloom);
    return blur.apply(source, target, options);
}

Status run(gl::Engine& engine, gl::Call call, const Effect& effect) {
    if (Status status = validate(effect); !status) return status;
    if (const auto* glass = std::get_if<Glass>(&effect)) {
        if (call.target.width != call.source.width || call.target.height != call.source.height) {
            return {Status::Code::invalid_target, "glass needs a target of the source's size"};
        }
        // The blur's own plan is kept while the card moves.
        call.planner = [&engine, glass](const core::Request& request) -> Result<core::Plan> {
            Result<core::Plan> blur = engine.plain_plan(request);
            if (!blur) return blur;
            return plan_glass(std::move(*blur), *glass);
        };
    } else if (effect.index() != 0) {
        call.planner = [&effect](const core::Request& request) { return make_plan(request, effect); };
    }
    const auto* variable = std::get_if<VariableBlur>(&effect);
    if (variable != nullptr && variable->mask == VariableBlur::Mask::texture) call.mask = variable->texture;
    return engine.run(call);
}

}  // namespace effects

Status Blur::apply(const Source& source, const Target& target, const Options& options, const Glass& glass) {
    return effects::run(*implementation_, {source, target, options}, glass);
}

Status Blur::apply(const Source& source, const Target& target, const Options& options,
                   const VariableBlur& variable) {
    return effects::run(*implementation_, {source, target, options}, variable);
}

Status Blur::apply(const Source& source, const Target& target, const Options& options, const Bloom& bloom) {
    return effects::run(*implementation_, {source, target, options}, bloom);
}

}  // namespace glblur
