// Glass is the full-frame blur, scissored. The pyramid stays on the frame's grid, not the card's, so the
// blur under a moving card holds still.
#include <algorithm>
#include <cmath>

#include "plan/effects/effects.hpp"

namespace glblur::core {

Result<Plan> plan_effect(const Request& request, const Glass& glass) {
    if (request.ends && request.ends->target_size != request.frame)
        return Status{Status::Code::invalid_target, "glass needs a target of the source's size"};
    Result<Plan> blur = plan_effect(request, std::monostate());
    if (!blur) return blur;
    const bool can_take_over =
        blur->passes.back().shader == Shader::resample && !blur->passes.back().divides_by_coverage;
    Pass& last = can_take_over ? blur->passes.back() : end_with_single_fetch(*blur);
    const float half_width = glass.width / 2.0f;
    const float half_height = glass.height / 2.0f;
    last.shader = Shader::glass;
    last.label = "glass";
    last.second = Read{};
    last.uniforms = {{"card", {glass.x + half_width, glass.y + half_height, half_width, half_height}},
                     {"style", {std::min({glass.corner_radius, half_width, half_height}), glass.grain}},
                     {"tint", glass.tint}};

    const bool is_empty = glass.width == 0.0f || glass.height == 0.0f;
    const auto covered = [is_empty](float start, float length, int size) {
        const int first = std::clamp(static_cast<int>(std::floor(start)), 0, size);
        return Range{first,
                     is_empty ? first : std::clamp(static_cast<int>(std::ceil(start + length)), 0, size)};
    };
    restrict_to(*blur, {covered(glass.x, glass.width, blur->frame[0]),
                        covered(glass.y, glass.height, blur->frame[1])});
    return blur;
}

}  // namespace glblur::core
