// All that decides a plan, as data.
#pragma once

#include <variant>

#include "kernel/options.hpp"
#include "plan/plan.hpp"

namespace glblur::core {

using Effect = std::variant<std::monostate, Glass, VariableBlur, Bloom>;

// A highlight ten stops above white stays round.
inline constexpr float default_float_peak = 1024.0f;

struct Request {
    Options options{};
    Size frame{};
    Effect effect{};
    std::optional<Ends> ends{};  // unset: 8-bit textures that hold just the values to be averaged
    // The plan must hold at any size, as an export must: nothing may depend on `frame` but image sizes.
    bool portable = false;
    int max_passes = 100;  // for a pyramid

    [[nodiscard]] double sigma(int axis) const { return axis == 0 ? options.sigma : vertical_sigma(options); }
    bool operator==(const Request&) const = default;
};

}  // namespace glblur::core
