// Which texture holds each intermediate image. Images of one level share, once the earlier is dead:
// that is the ping-pong.
#pragma once

#include <compare>
#include <vector>

#include "plan/plan.hpp"

namespace glblur::core {

struct Slot {
    std::array<int, 2> level{};  // log2 of the texel's size
    int index = 0;

    auto operator<=>(const Slot&) const = default;
};

// One for each pass that does not write the target.
std::vector<Slot> assign_slots(const Plan& plan);

std::size_t intermediate_bytes(const Plan& plan);

}  // namespace glblur::core
