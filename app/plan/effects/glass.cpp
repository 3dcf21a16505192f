// Glass is the full-frame blur, scissored, with its last pass drawn once for each card. The pyramid stays on
// the frame's grid, not a card's, so the blur under a moving card holds still.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "plan/effects/effects.hpp"

namespace glblur::core {
namespace {

float radius_of(const Glass& card) {
    return std::min({card.corner_radius, card.width / 2.0f, card.height / 2.0f});
}

std::array<float, 4> centre_and_reach(const Glass& card) {
    return {card.x + card.width / 2.0f, card.y + card.height / 2.0f, card.width / 2.0f, card.height / 2.0f};
}

// The pixels that the card touches, after it is shrunk by `inset` on each side.
Region pixels_of(const Glass& card, double inset = 0.0) {
    if (card.width == 0.0f || card.height == 0.0f || card.opacity == 0.0f) return {};
    const auto touched = [inset](double start, double length) {
        return Range{static_cast<int>(std::floor(start + inset)),
                     static_cast<int>(std::ceil(start + length - inset))};
    };
    return {touched(card.x, card.width), touched(card.y, card.height)};
}

Cover cover_of(const Glass& card) {
    const Region pixels = pixels_of(card);
    if (card.opacity < 1.0f) return {{}, {pixels}};
    if (card.mask != 0) return {pixels, {pixels}};
    const std::array rim =
        around(pixels_of(card, radius_of(card) * (1.0 - std::numbers::sqrt2 / 2.0) + 2.0), pixels);
    return {pixels, {rim.begin(), rim.end()}};
}

// `pass` is the blur's last.
Pass pass_for(Pass pass, const Glass& card, std::span<const Glass> later_cards, const Request& request) {
    for (const Glass& other : later_cards) {
        if (other.mask != 0 || !abut(card, other)) continue;
        std::ranges::copy(centre_and_reach(other), std::back_inserter(pass.table));
        pass.table.insert(pass.table.end(), {radius_of(other), other.opacity});
    }
    pass.shader = Shader::glass;
    pass.label = "glass";
    pass.uniforms = {
        {"card", centre_and_reach(card)},
        {"style", {radius_of(card), card.grain, card.opacity, static_cast<float>(pass.table.size())}},
        {"tint", card.tint}};
    pass.mask = card.mask;
    if (card.mask != 0) pass.macros = {"HAS_MASK"};
    pass.scissor = intersect(pixels_of(card), whole(request.frame));
    // Where the target cannot blend, the source stands in for what it holds.
    if (request.ends && request.ends->target.format.is_full_float() &&
        !request.ends->abilities.blends_floats) {
        pass.second = Read{};
    } else {
        pass.cover = cover_of(card);
    }
    return pass;
}

}  // namespace

bool abut(const Glass& a, const Glass& b) {
    constexpr float rounding = 1e-3f;
    const bool are_apart = std::min(a.x + a.width, b.x + b.width) < std::max(a.x, b.x) + rounding ||
                           std::min(a.y + a.height, b.y + b.height) < std::max(a.y, b.y) + rounding;
    return are_apart && !is_empty(intersect(pixels_of(a), pixels_of(b)));
}

Result<Plan> plan_effect(const Request& request, const Cards& cards) {
    if (request.ends && request.ends->target_size != request.frame)
        return Status{Status::Code::invalid_target, "glass needs a target of the source's size"};
    Result<Plan> plan = plan_effect(request, std::monostate());
    if (!plan) return plan;
    std::vector<Pass>& passes = plan->passes;
    if (passes.back().shader != Shader::resample || passes.back().divides_by_coverage)
        end_with_single_fetch(*plan);
    const Pass last = std::move(passes.back());
    passes.pop_back();
    for (const Glass& card : cards) {
        passes.push_back(pass_for(last, card, {&card + 1, cards.end()}, request));
        passes.back().shares_image = &card + 1 != cards.end();
    }
    if (std::ranges::empty(cards)) passes.push_back(pass_for(last, {}, {}, request));
    restrict_to(*plan, whole(request.frame));
    return plan;
}

}  // namespace glblur::core
