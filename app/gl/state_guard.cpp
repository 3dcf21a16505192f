#include "gl/state_guard.hpp"

#include <span>

namespace glblur::gl {
namespace {

// ES has only the first of each list.
constexpr std::size_t es_switches = 8;
constexpr auto all_switches = std::to_array<GLenum>({
    GL_SCISSOR_TEST,
    GL_DEPTH_TEST,
    GL_STENCIL_TEST,
    GL_CULL_FACE,
    GL_RASTERIZER_DISCARD,
    GL_DITHER,
    GL_SAMPLE_ALPHA_TO_COVERAGE,
    GL_SAMPLE_COVERAGE,
    GL_FRAMEBUFFER_SRGB,
    GL_COLOR_LOGIC_OP,
    GL_POLYGON_SMOOTH,
    GL_SAMPLE_MASK,
    GL_SAMPLE_ALPHA_TO_ONE,
    GL_CLIP_DISTANCE0,
    GL_CLIP_DISTANCE1,
    GL_CLIP_DISTANCE2,
    GL_CLIP_DISTANCE3,
    GL_CLIP_DISTANCE4,
    GL_CLIP_DISTANCE5,
    GL_CLIP_DISTANCE6,
    GL_CLIP_DISTANCE7,
});
constexpr std::size_t es_unpack_settings = 4;
constexpr auto all_unpack_settings =
    std::to_array<GLenum>({GL_UNPACK_ALIGNMENT, GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_ROWS,
                           GL_UNPACK_SKIP_PIXELS, GL_UNPACK_SWAP_BYTES});

std::span<const GLenum> switches(const Context& gl) {
    return {all_switches.data(), gl.is_es ? es_switches : all_switches.size()};
}

std::span<const GLenum> unpack_settings(const Context& gl) {
    return {all_unpack_settings.data(), gl.is_es ? es_unpack_settings : all_unpack_settings.size()};
}

// The desktop has these for each draw buffer, and the plain calls would overwrite them all.
void set_blend_and_mask(const Context& gl, bool blends, const std::array<GLboolean, 4>& mask) {
    if (gl.is_es) {
        (blends ? gl.Enable : gl.Disable)(GL_BLEND);
        gl.ColorMask(mask[0], mask[1], mask[2], mask[3]);
    } else {
        (blends ? gl.Enablei : gl.Disablei)(GL_BLEND, 0);
        gl.ColorMaski(0, mask[0], mask[1], mask[2], mask[3]);
    }
}

}  // namespace

StateGuard::StateGuard(const Context& gl, bool restores) : gl_(gl), restores_(restores) {
    if (restores) save();
    make_plain();
}

void StateGuard::save() {
    std::size_t index = 0;
    for (const GLenum name : switches(gl_)) enabled_[index++] = gl_.IsEnabled(name) == GL_TRUE;
    index = 0;
    for (const GLenum name : unpack_settings(gl_)) unpack_[index++] = gl_.integer(name);
    program_ = gl_.integer(GL_CURRENT_PROGRAM);
    vertex_array_ = gl_.integer(GL_VERTEX_ARRAY_BINDING);
    framebuffer_ = gl_.integer(GL_DRAW_FRAMEBUFFER_BINDING);
    active_texture_ = gl_.integer(GL_ACTIVE_TEXTURE);
    unpack_buffer_ = gl_.integer(GL_PIXEL_UNPACK_BUFFER_BINDING);
    blends_ = gl_.IsEnabled(GL_BLEND);
    gl_.GetBooleanv(GL_COLOR_WRITEMASK, color_mask_.data());
    gl_.GetIntegerv(GL_VIEWPORT, viewport_.data());
    gl_.GetIntegerv(GL_SCISSOR_BOX, scissor_.data());
    if (!gl_.is_es) gl_.GetIntegerv(GL_POLYGON_MODE, polygon_mode_.data());
    for (GLuint unit = 0; unit < unit_count; ++unit) {
        gl_.ActiveTexture(GL_TEXTURE0 + unit);
        textures_[unit] = gl_.integer(GL_TEXTURE_BINDING_2D);
        samplers_[unit] = gl_.integer(GL_SAMPLER_BINDING);
    }
}

void StateGuard::make_plain() const {
    for (const GLenum name : switches(gl_)) gl_.Disable(name);
    for (const GLenum name : unpack_settings(gl_)) gl_.PixelStorei(name, name == GL_UNPACK_ALIGNMENT ? 4 : 0);
    gl_.BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    set_blend_and_mask(gl_, false, {GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE});
    if (!gl_.is_es) gl_.PolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    gl_.ActiveTexture(GL_TEXTURE0 + image_unit);
}

StateGuard::~StateGuard() {
    if (!restores_) return;
    std::size_t index = 0;
    for (const GLenum name : switches(gl_)) (enabled_[index++] ? gl_.Enable : gl_.Disable)(name);
    index = 0;
    for (const GLenum name : unpack_settings(gl_)) gl_.PixelStorei(name, unpack_[index++]);
    for (GLuint unit = 0; unit < unit_count; ++unit) {
        gl_.ActiveTexture(GL_TEXTURE0 + unit);
        gl_.BindTexture(GL_TEXTURE_2D, textures_[unit]);
        gl_.BindSampler(unit, samplers_[unit]);
    }
    gl_.ActiveTexture(active_texture_);
    // A program that the host deleted while using it is gone now.
    gl_.UseProgram(gl_.IsProgram(program_) == GL_TRUE ? program_ : 0);
    gl_.BindVertexArray(vertex_array_);
    gl_.BindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer_);
    gl_.BindBuffer(GL_PIXEL_UNPACK_BUFFER, unpack_buffer_);
    set_blend_and_mask(gl_, blends_ == GL_TRUE, color_mask_);
    gl_.Viewport(viewport_[0], viewport_[1], viewport_[2], viewport_[3]);
    gl_.Scissor(scissor_[0], scissor_[1], scissor_[2], scissor_[3]);
    if (gl_.is_es) return;
    gl_.PolygonMode(GL_FRONT_AND_BACK, polygon_mode_[0]);
    // Only a compatibility profile has a mode for each face.
    if (polygon_mode_[1] != 0 && polygon_mode_[1] != polygon_mode_[0])
        gl_.PolygonMode(GL_BACK, polygon_mode_[1]);
}

}  // namespace glblur::gl
