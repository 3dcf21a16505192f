#include "gl/inspect.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "gl/formats.hpp"

namespace glblur::gl {
namespace {

using core::Format;

bool is_integer(GLint component_type) {
    return component_type == GL_INT || component_type == GL_UNSIGNED_INT;
}

struct Attachment {
    Format format{};
    GLuint texture = 0;  // 0 if it is not one
    TargetBuffers buffers{};
};

GLint attachment_parameter(const Context& gl, GLenum attachment, GLenum name) {
    GLint value = 0;
    gl.GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, attachment, name, &value);
    return value;
}

// Only dither needs the bits of every channel.
Result<Attachment> describe_attachment(const Context& gl, GLenum attachment, Status::Code failure,
                                       const char* what, bool dithers = false) {
    const auto parameter = [&](GLenum name) { return attachment_parameter(gl, attachment, name); };
    const GLint kind = parameter(GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE);
    if (kind == GL_NONE) return Status{failure, cat(what, " has no colour attachment to draw to")};
    const GLint type = parameter(GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE);
    if (is_integer(type))
        return Status{failure, cat(what, " has an integer format; use a normalized or float one")};
    Attachment found{{.is_srgb = parameter(GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) == GL_SRGB,
                      .is_float = type == GL_FLOAT}};
    for (int channel = 0; channel < (dithers ? 4 : 1); ++channel)
        found.format.bits[channel] = parameter(GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE + channel);
    if (kind == GL_TEXTURE) found.texture = parameter(GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME);
    return found;
}

Result<Format> declared_format(const char* what, GLenum internal_format, Status::Code failure) {
    if (const std::optional<Format> format = known_format(internal_format)) return *format;
    return Status{failure, cat(what, " format 0x", number_text(internal_format, 16),
                               " is not a sized, uncompressed colour format; leave it 0")};
}

Result<Format> inspect_by_attaching(const Context& gl, const Source& source, GLint level, GLuint scratch) {
    gl.BindFramebuffer(GL_DRAW_FRAMEBUFFER, scratch);
    gl.FramebufferTexture2D(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, source.texture, level);
    const Result<Attachment> attached =
        describe_attachment(gl, GL_COLOR_ATTACHMENT0, Status::Code::invalid_source, "the source texture");
    gl.FramebufferTexture2D(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 0, 0);
    if (!attached) return attached.status();
    return attached->format;
}

Status bind_host_texture(const Context& gl, const char* what, GLuint texture) {
    if (gl.IsTexture(texture) == GL_FALSE) {
        return {Status::Code::invalid_source,
                cat(what, " texture ", texture, " does not exist in this context")};
    }
    gl.BindTexture(GL_TEXTURE_2D, texture);
    if (static_cast<GLuint>(gl.integer(GL_TEXTURE_BINDING_2D)) == texture) return {};
    gl.GetError();
    return {Status::Code::invalid_source,
            cat(what, " texture ", texture, " is not a GL_TEXTURE_2D; resolve or copy it to one")};
}

Result<Format> inspect_source(const Context& gl, const Source& source, GLuint scratch_framebuffer) {
    if (source.format != 0) return declared_format("the source", source.format, Status::Code::invalid_source);
    if (Status status = bind_host_texture(gl, "the source", source.texture); !status) return status;
    GLint level = 0;
    gl.GetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, &level);
    if (gl.GetTexLevelParameteriv == nullptr)
        return inspect_by_attaching(gl, source, level, scratch_framebuffer);

    const auto parameter = [&](GLenum name) {
        GLint value = 0;
        gl.GetTexLevelParameteriv(GL_TEXTURE_2D, level, name, &value);
        return value;
    };
    if (parameter(GL_TEXTURE_WIDTH) != source.width || parameter(GL_TEXTURE_HEIGHT) != source.height) {
        return Status{
            Status::Code::invalid_source,
            cat("the source texture is ", parameter(GL_TEXTURE_WIDTH), "x", parameter(GL_TEXTURE_HEIGHT),
                ", but its size is given as ", source.width, "x", source.height)};
    }
    const auto internal_format = static_cast<GLenum>(parameter(GL_TEXTURE_INTERNAL_FORMAT));
    if (const std::optional<Format> format = known_format(internal_format)) return *format;
    const GLint type = parameter(GL_TEXTURE_RED_TYPE);
    if (is_integer(type)) {
        return Status{Status::Code::invalid_source,
                      "the source texture has an integer format; use a normalized or float one"};
    }
    // Depth and luminance have no red, and may be fine.
    const GLint bits = parameter(GL_TEXTURE_RED_SIZE);
    return Format{.is_srgb = is_srgb_format(internal_format),
                  .is_float = type == GL_FLOAT,
                  .bits = {bits > 0 ? bits : 16}};
}

Result<Attachment> inspect_target(const Context& gl, const Target& target, bool dithers) {
    const bool is_window = target.framebuffer == 0;
    if (target.format != 0) {
        const Result<Format> format =
            declared_format("the target", target.format, Status::Code::invalid_target);
        if (!format) return format.status();
        const GLenum only = is_window ? GL_COLOR : GL_COLOR_ATTACHMENT0;
        return Attachment{.format = *format, .buffers = {.discardable = only, .is_all_drawn = true}};
    }
    const auto failure = [&](const char* problem) {
        return Status{Status::Code::invalid_target,
                      cat("the target framebuffer ", target.framebuffer, problem)};
    };
    if (!is_window && gl.IsFramebuffer(target.framebuffer) == GL_FALSE)
        return failure(" does not exist in this context");
    gl.BindFramebuffer(GL_DRAW_FRAMEBUFFER, target.framebuffer);
    if (gl.CheckFramebufferStatus(GL_DRAW_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
        return failure(is_window ? " is the window, and this context has none"
                                 : " is incomplete; check its attachments");
    }
    TargetBuffers buffers;
    for (int index = 0;
         index < (is_window ? 1 : std::min<int>(gl.max_draw_buffers, std::ssize(buffers.draw_buffers)));
         ++index) {
        buffers.draw_buffers[index] = gl.integer(GL_DRAW_BUFFER0 + index);
        if (buffers.draw_buffers[index] != GL_NONE) buffers.count = index + 1;
    }
    const GLenum drawn = buffers.draw_buffers[0];
    if (drawn == GL_NONE) return failure(" has no draw buffer");
    const GLenum attachment = !is_window || gl.is_es             ? drawn
                              : gl.integer(GL_DOUBLEBUFFER) != 0 ? GL_BACK_LEFT
                                                                 : GL_FRONT_LEFT;
    Result<Attachment> found =
        describe_attachment(gl, attachment, Status::Code::invalid_target, "the target framebuffer", dithers);
    if (!found) return found;
    // Of a layered attachment, only the first layer is drawn.
    const bool is_layered = gl.has_layers && found->texture != 0 &&
                            attachment_parameter(gl, attachment, GL_FRAMEBUFFER_ATTACHMENT_LAYERED) != 0;
    if (!is_layered) buffers.discardable = !is_window ? drawn : drawn == GL_BACK ? GL_COLOR : GL_NONE;
    found->buffers = buffers;
    return found;
}

}  // namespace

std::optional<GLuint> Call::mask() const {
    const auto* variable = std::get_if<VariableBlur>(&effect);
    if (variable == nullptr || variable->mask != VariableBlur::Mask::texture) return std::nullopt;
    return variable->texture;
}

Result<Inspected> inspect(const Context& gl, const Call& call, GLuint scratch_framebuffer) {
    using enum Status::Code;
    const auto& [source, target, options, effect] = call;
    Status status = core::first_failure(
        {validate(options), core::check_size("the source", source.width, source.height, invalid_source),
         core::check_size("the target", target.width, target.height, invalid_target)});
    if (!status) return status;
    const Result<Format> read = inspect_source(gl, source, scratch_framebuffer);
    if (!read) return read.status();
    const Result<Attachment> written = inspect_target(gl, target, options.dither);
    if (!written) return written.status();
    if (const std::optional<GLuint> mask = call.mask()) {
        if (mask == 0U) return Status{invalid_option, "variable mask is texture, but variable texture is 0"};
        if (!call.declares_formats()) status = bind_host_texture(gl, "the mask", *mask);
        if (!status) return status;
        if (mask == written->texture)
            return Status{invalid_target, "the target draws to the mask texture; give it another"};
    }
    const core::Request request{
        options,
        {source.width, source.height},
        effect,
        core::Ends{.source = {*read, source.encoding, source.alpha},
                   .target = {written->format, target.encoding, target.alpha},
                   .target_size = {target.width, target.height},
                   .is_window = target.framebuffer == 0,
                   .is_in_place = written->texture != 0 && written->texture == source.texture,
                   .abilities = gl.abilities}};
    return Inspected{request, written->buffers};
}

}  // namespace glblur::gl
