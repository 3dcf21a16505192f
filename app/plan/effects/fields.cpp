// What an effect's fields may hold, and how far they make it reach.
#include <algorithm>
#include <cmath>
#include <limits>

#include "base/text.hpp"
#include "kernel/names.hpp"
#include "plan/planner.hpp"

namespace glblur::core {
namespace {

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
        check_range("glass opacity", glass.opacity, 0, 1),
    });
}

Status check(const Cards& cards) {
    for (const Glass& card : cards) {
        Status status = check(card);
        if (status) continue;
        if (std::ranges::size(cards) == 1) return status;
        return {status.code(), cat("card ", &card - cards.begin(), ": ", status.message())};
    }
    return {};
}

Status check(const RadialBlur& radial) {
    return first_failure({
        check_range("radial centre x", radial.centre[0], -4, 5),
        check_range("radial centre y", radial.centre[1], -4, 5),
        unless(*name_of(radial.motion) != '\0', "radial motion must be zoom or spin"),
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
        check_range("bloom clamp", bloom.clamp.value_or(0), 0, unlimited),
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

}  // namespace glblur::core
