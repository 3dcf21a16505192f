// A plan, fitted to the host's formats and to what the context can do.
#pragma once

#include "core/slots.hpp"
#include "gl/conversion.hpp"

namespace glblur::gl {

// The two ends of one call.
struct Ends {
    Source source{};
    Target target{};
    Format source_format{};
    Format target_format{};
    GLuint mask = 0;
};

struct Job {
    Ends ends{};
    Conversion conversion{};
    core::Plan plan{};
    GLenum storage = GL_RGBA16F;
    std::vector<core::Slot> slots{};
};

Result<Job> make_job(const Context& gl, const Ends& ends, const Options& options, core::Plan plan);

}  // namespace glblur::gl
