// The functions of the current GL context, and what it can do. Nothing here is global, so that the host's
// loader and other contexts are not disturbed.
#pragma once

#include <glad/gl.h>

#include <functional>
#include <string>

#include "plan/ends.hpp"

namespace glblur::gl {

using Loader = std::function<GLADapiproc(const char* name)>;

struct Context : GladGLContext {
    explicit Context(Loader load);

    [[nodiscard]] GLint integer(GLenum name) const;
    [[nodiscard]] std::string text(GLenum name) const;

    // Through glClipControl, as engines that began on Direct3D do.
    [[nodiscard]] bool is_clip_space_flipped() const;

    // What goes before a shader's body.
    [[nodiscard]] const char* shader_header() const;

    Status status;  // unless this is good, nothing else may be used
    bool is_es = false;
    bool is_software = false;
    bool has_clip_control = false;
    core::Abilities abilities;
    int max_texture_size = 0;
    std::string limitations;
};

}  // namespace glblur::gl
