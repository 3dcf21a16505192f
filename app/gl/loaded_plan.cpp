#include "gl/loaded_plan.hpp"

#include <algorithm>

namespace glblur::gl {
namespace {

// A filter would let a neighbour in where a position is rounded, and a NaN even at a weight of 0.
Sampling sampling_of(const core::Read& read, bool places_own_fetches) {
    Sampling sampling{.is_filtered =
                          places_own_fetches || !std::ranges::all_of(read.axis, core::reads_centres)};
    for (const int axis : core::axes) {
        const core::Axis& along = read.axis[axis];
        if (along.phase != core::Phase::tiled)
            sampling.wraps[axis] = along.edge == Edge::mirror ? 1 : along.edge == Edge::wrap ? 2 : 0;
    }
    return sampling;
}

}  // namespace

LoadedPlan start_loading(core::Plan plan, Programs& programs) {
    LoadedPlan loaded{.slots = core::assign_slots(plan)};
    for (int index = 0; index < std::ssize(plan.passes); ++index) {
        const core::Pass& pass = plan.passes[index];
        LoadedPass& made = loaded.passes.emplace_back();
        made.program = &programs.get(shader_for(plan, index));
        if (plan.writes_target(index) && pass.divides_by_coverage)
            made.covered_program = &programs.get(shader_for(plan, index, true));
        const bool places_own_fetches = pass.own_fetches > 1 && (pass.shader == core::Shader::variable ||
                                                                 pass.shader == core::Shader::radial);
        made.sampling[0] = sampling_of(pass.input, places_own_fetches);
        if (pass.second) made.sampling[1] = sampling_of(*pass.second, places_own_fetches);
        made.taps_in = taps_in(pass);
        if (made.taps_in == TapsIn::inputs || made.taps_in == TapsIn::uniforms)
            made.taps = uniform_taps(pass);
    }
    loaded.plan = std::move(plan);
    return loaded;
}

Status finish_loading(LoadedPlan& loaded) {
    for (const LoadedPass& pass : loaded.passes) {
        for (PassProgram* program : {pass.program, pass.covered_program}) {
            if (Status status = program != nullptr ? program->finish() : Status(); !status) return status;
        }
    }
    loaded.table = table_contents(loaded.plan);
    return {};
}

}  // namespace glblur::gl
