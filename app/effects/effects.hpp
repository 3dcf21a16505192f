// The planning functions of the effects. Like the blur's, they are pure.
#pragma once

#include <variant>

#include "gl/engine.hpp"

namespace glblur::effects {

using Effect = std::variant<std::monostate, Glass, VariableBlur, Bloom>;

Status validate(const Effect& effect);

// Gives a call its effect. `engine` must be the one that runs it.
Status run(gl::Engine& engine, gl::Call call, const Effect& effect);

// Calls the public overload that takes this effect, as a host would.
Status apply_effect(Blur& blur, const Source& source, const Target& target, const Options& options,
                    const Effect& effect);

// These expect a valid effect.
Result<core::Plan> make_plan(const core::Request& request, const Effect& effect);
core::Plan plan_glass(core::Plan blur, const Glass& glass);
Result<core::Plan> plan_variable(const core::Request& request, const VariableBlur& variable);
Result<core::Plan> plan_bloom(const core::Request& request, const Bloom& bloom);

// The widest sigma that the effect blurs with, over Options::sigma.
double widest_sigma_factor(const Effect& effect);

}  // namespace glblur::effects
