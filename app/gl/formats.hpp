// Asks GL what the host's texture and framebuffer hold, and catches misuse on the way.
#pragma once

#include <array>

#include "gl/context.hpp"
#include "glblur/glblur.hpp"

namespace glblur::gl {

struct Format {
    bool is_srgb = false;
    bool is_float = false;
    std::array<int, 4> bits{8, 8, 8, 8};
    GLuint texture = 0;  // of a target: what is attached to it, if that is a texture

    [[nodiscard]] bool is_full_float() const { return is_float && bits[0] > 16; }
};

// Binds a host's texture to the active unit. `what` names it in the message.
Status bind_host_texture(const Context& gl, const char* what, GLuint texture);

// Both change bindings. ES 3.0 describes only attachments, so there the texture goes on `scratch` briefly.
Result<Format> inspect_source(const Context& gl, const Source& source, GLuint scratch_framebuffer);
Result<Format> inspect_target(const Context& gl, const Target& target);

}  // namespace glblur::gl
