#include "gl/job.hpp"

#include <algorithm>

namespace glblur::gl {
namespace {

using core::Pass;
using core::Shader;

bool has_full_floats(const Context& gl) {
    return gl.renders_floats && gl.filters_floats;
}

GLenum choose_storage(const Context& gl, const Job& job) {
    const bool wants_full =
        job.plan.storage == core::Storage::full_float || job.ends.source_format.is_full_float();
    if (wants_full && has_full_floats(gl)) return GL_RGBA32F;
    if (gl.renders_half_floats) return GL_RGBA16F;
    return job.conversion.working == Values::light ? GL_SRGB8_ALPHA8 : GL_RGBA8;
}

}  // namespace

Result<Job> make_job(const Context& gl, const Ends& ends, const Options& options, core::Plan plan) {
    if (!has_full_floats(gl) && std::ranges::count(plan.passes, Shader::fft, &Pass::shader) > 0) {
        return Status{Status::Code::unsupported,
                      "method fft needs 32-bit float targets, which this context lacks; use auto"};
    }
    Job job{ends,
            choose_conversion(gl, ends.source, ends.source_format, ends.target, ends.target_format, options),
            std::move(plan)};
    std::vector<Pass>& passes = job.plan.passes;

    const core::Size target_size{ends.target.width, ends.target.height};
    const bool stretches = target_size != job.plan.frame;
    if (stretches) {
        Pass& last = core::end_with_single_fetch(job.plan);
        last.size = target_size;
        for (const int axis : core::axes)
            last.input.axis[axis].scale *= 1.0 * job.plan.frame[axis] / target_size[axis];
    }

    const bool draws_on_its_input =
        ends.target_format.texture == ends.source.texture && passes.back().reads_source();
    const bool only_copies =
        passes.size() == 1 && passes[0].shader == Shader::resample && passes[0].fetches() == 1;
    if (only_copies && !stretches && !draws_on_its_input) {
        passes[0].shader = Shader::prepare;
        job.conversion.cancel_round_trip();
    } else if (draws_on_its_input || job.conversion.needs_preparing() ||
               (ends.source_format.is_full_float() && !gl.filters_floats)) {
        core::prepend_prepare(job.plan);
        if (const std::optional<core::Region> region = passes.back().scissor)
            core::restrict_to(job.plan, *region);
    }
    job.storage = choose_storage(gl, job);
    job.slots = core::assign_slots(job.plan);
    return job;
}

}  // namespace glblur::gl
