// Asks GL what a call's texture and framebuffer hold, and catches misuse on the way.
#pragma once

#include "gl/state_guard.hpp"
#include "plan/request.hpp"

namespace glblur::gl {

// The arguments of Blur::apply.
struct Call {
    Source source{};
    Target target{};
    Options options{};
    core::Effect effect{};

    [[nodiscard]] bool declares_formats() const { return source.format != 0 && target.format != 0; }
};

// What the last pass must know of the host's framebuffer.
struct TargetBuffers {
    std::array<GLenum, 16> draw_buffers{};
    int count = 1;                 // up to the last that is in use
    GLenum discardable = GL_NONE;  // the attachment that a pass over the whole target replaces
    bool is_all_drawn = false;     // it is known to be no larger than the target's size
};

struct Inspected {
    core::Request request{};
    TargetBuffers buffers{};
};

// Fails if the context has no texture of the source's kind.
Result<Extras> extras_of(const Context& gl, const Call& call);

// Changes bindings. ES 3.0 describes only attachments, so there the source goes on `scratch` briefly.
Result<Inspected> inspect(const Context& gl, const Call& call, GLuint scratch_framebuffer);

}  // namespace glblur::gl
