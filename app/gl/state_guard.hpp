// Puts the context in the plain state that passes need, and afterwards back as the host had it.
#pragma once

#include <array>
#include <bitset>

#include "gl/context.hpp"

namespace glblur::gl {

enum TextureUnit : GLuint { image_unit, second_unit, table_unit, mask_unit, unit_count };

class StateGuard {
public:
    StateGuard(const Context& gl, bool restores);
    StateGuard(const StateGuard&) = delete;
    StateGuard& operator=(const StateGuard&) = delete;
    ~StateGuard();

private:
    void save();
    void make_plain() const;

    const Context& gl_;
    bool restores_;
    std::bitset<32> enabled_;
    GLint program_ = 0;
    GLint vertex_array_ = 0;
    GLint framebuffer_ = 0;
    GLint active_texture_ = 0;
    GLint unpack_buffer_ = 0;
    GLboolean blends_ = GL_FALSE;
    std::array<GLint, unit_count> textures_{};
    std::array<GLint, unit_count> samplers_{};
    std::array<GLint, 4> viewport_{};
    std::array<GLint, 4> scissor_{};
    std::array<GLint, 2> polygon_mode_{};
    std::array<GLint, 5> unpack_{};
    std::array<GLboolean, 4> color_mask_{};
};

}  // namespace glblur::gl
