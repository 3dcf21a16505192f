#include "plan/effects/gradient.hpp"

#include <algorithm>
#include <cmath>

namespace glblur::core {

Gradient::Gradient(const VariableBlur& variable_blur, const Size& frame_size)
    : variable(variable_blur), frame(frame_size) {
    for (const int axis : axes) {
        start[axis] = 1.0 * variable.from[axis] * frame[axis];
        direction[axis] = 1.0 * variable.to[axis] * frame[axis] - start[axis];
    }
    length = std::max(std::hypot(direction[0], direction[1]), 1e-9);
    for (double& part : direction) part /= length;
}

std::optional<int> Gradient::only_axis() const {
    const bool is_straight =
        variable.mask == VariableBlur::Mask::linear || variable.mask == VariableBlur::Mask::band;
    if (!is_straight || (direction[0] != 0.0 && direction[1] != 0.0)) return std::nullopt;
    return direction[0] == 0.0 ? 1 : 0;
}

std::vector<Region> Gradient::between(double least, double most, double margin) const {
    if (variable.mask == VariableBlur::Mask::texture) return {whole(frame)};
    constexpr double endless = 1e9;
    const auto distance_at = [this](double amount) {
        return amount < 0.0    ? -endless
               : amount >= 1.0 ? endless
                               : std::lerp(1.0 * variable.sharp, 1.0, amount) * length;
    };
    const double inner = distance_at(least);
    const double outer = distance_at(most);
    const auto pixels = [&](int axis, double from, double to) {
        const auto pixel = [&](double offset) {
            return static_cast<int>(std::round(std::clamp(start[axis] + offset, 0.0, 1.0 * frame[axis])));
        };
        return Range{pixel(std::min(from, to) - margin), pixel(std::max(from, to) + margin)};
    };
    const auto strip = [&](double from, double to) {
        Region region = whole(frame);
        for (const int axis : axes) {
            if (direction[axis] == 0.0) continue;
            // It reaches furthest on this axis at the ends of the other.
            const auto [low, high] = std::minmax({-direction[1 - axis] * start[1 - axis],
                                                  direction[1 - axis] * (frame[1 - axis] - start[1 - axis])});
            region[axis] = pixels(axis, (from - high) / direction[axis], (to - low) / direction[axis]);
        }
        return region;
    };
    if (variable.mask == VariableBlur::Mask::radial)
        return {{pixels(0, -outer, outer), pixels(1, -outer, outer)}};
    if (variable.mask == VariableBlur::Mask::linear) return {strip(inner, outer)};
    if (least < 0.0 || !only_axis()) return {strip(-outer, outer)};
    return {strip(-outer, -inner), strip(inner, outer)};
}

}  // namespace glblur::core
