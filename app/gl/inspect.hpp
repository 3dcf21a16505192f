// Asks GL what a call's texture and framebuffer hold, and catches misuse on the way.
#pragma once

#include "gl/context.hpp"
#include "plan/request.hpp"

namespace glblur::gl {

// The arguments of Blur::apply.
struct Call {
    Source source{};
    Target target{};
    Options options{};
    core::Effect effect{};

    [[nodiscard]] std::optional<GLuint> mask() const;
};

// Changes bindings. ES 3.0 describes only attachments, so there the source goes on `scratch` briefly.
Result<core::Request> inspect(const Context& gl, const Call& call, GLuint scratch_framebuffer);

}  // namespace glblur::gl
