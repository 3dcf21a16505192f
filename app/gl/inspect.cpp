#include "gl/inspect.hpp"

#include "base/text.hpp"

namespace glblur::gl {
namespace {

using core::Format;

bool is_integer(GLint component_type) {
    return component_type == GL_INT || component_type == GL_UNSIGNED_INT;
}

// The plain and S3TC formats are numbered in a row; then BPTC, ETC2 and ASTC.
bool is_srgb_format(GLint format) {
    return (format >= GL_SRGB && format <= 0x8C4F) || format == 0x8E8D || format == 0x9275 ||
           format == 0x9277 || format == 0x9279 || (format >= 0x93D0 && format <= 0x93DD);
}

struct Attachment {
    Format format{};
    GLuint texture = 0;  // 0 if it is not one
};

Result<Attachment> describe_attachment(const Context& gl, GLenum attachment, Status::Code failure,
                                       const char* what) {
    const auto parameter = [&](GLenum name) {
        GLint value = 0;
        gl.GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, attachment, name, &value);
        return value;
    };
    const GLint kind = parameter(GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE);
    if (kind == GL_NONE) return Status{failure, cat(what, " has no colour attachment to draw to")};
    const GLint type = parameter(GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE);
    if (is_integer(type))
        return Status{failure, cat(what, " has an integer format; use a normalized or float one")};
    const Format format{.is_srgb = parameter(GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) == GL_SRGB,
                        .is_float = type == GL_FLOAT,
                        .bits = {parameter(GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE),
                                 parameter(GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE),
                                 parameter(GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE),
                                 parameter(GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE)}};
    return Attachment{format, kind == GL_TEXTURE
                                  ? static_cast<GLuint>(parameter(GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME))
                                  : 0};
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
    if (Status status = bind_host_texture(gl, "the source", source.texture); !status) return status;
    GLint level = 0;
    gl.GetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, &level);
    if (gl.is_es) return inspect_by_attaching(gl, source, level, scratch_framebuffer);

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
    const GLint type = parameter(GL_TEXTURE_RED_TYPE);
    if (is_integer(type)) {
        return Status{Status::Code::invalid_source,
                      "the source texture has an integer format; use a normalized or float one"};
    }
    return Format{.is_srgb = is_srgb_format(parameter(GL_TEXTURE_INTERNAL_FORMAT)),
                  .is_float = type == GL_FLOAT,
                  .bits = {parameter(GL_TEXTURE_RED_SIZE)}};
}

Result<Attachment> inspect_target(const Context& gl, const Target& target) {
    const bool is_window = target.framebuffer == 0;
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
    auto attachment = static_cast<GLenum>(gl.integer(GL_DRAW_BUFFER0));
    if (attachment == GL_NONE) return failure(" has no draw buffer");
    if (is_window && !gl.is_es) attachment = gl.integer(GL_DOUBLEBUFFER) != 0 ? GL_BACK_LEFT : GL_FRONT_LEFT;
    return describe_attachment(gl, attachment, Status::Code::invalid_target, "the target framebuffer");
}

}  // namespace

std::optional<GLuint> Call::mask() const {
    const auto* variable = std::get_if<VariableBlur>(&effect);
    if (variable == nullptr || variable->mask != VariableBlur::Mask::texture) return std::nullopt;
    return variable->texture;
}

Result<core::Request> inspect(const Context& gl, const Call& call, GLuint scratch_framebuffer) {
    using enum Status::Code;
    const auto& [source, target, options, effect] = call;
    Status status = core::first_failure(
        {validate(options), core::check_size("the source", source.width, source.height, invalid_source),
         core::check_size("the target", target.width, target.height, invalid_target)});
    if (!status) return status;
    const Result<Format> read = inspect_source(gl, source, scratch_framebuffer);
    if (!read) return read.status();
    const Result<Attachment> written = inspect_target(gl, target);
    if (!written) return written.status();
    if (const std::optional<GLuint> mask = call.mask()) {
        if (mask == 0U) return Status{invalid_option, "variable mask is texture, but variable texture is 0"};
        if (status = bind_host_texture(gl, "the mask", *mask); !status) return status;
        if (mask == written->texture)
            return Status{invalid_target, "the target draws to the mask texture; give it another"};
    }
    return core::Request{options,
                         {source.width, source.height},
                         effect,
                         core::Ends{.source = {*read, source.encoding, source.alpha},
                                    .target = {written->format, target.encoding, target.alpha},
                                    .target_size = {target.width, target.height},
                                    .is_window = target.framebuffer == 0,
                                    .is_in_place = written->texture == source.texture,
                                    .abilities = gl.abilities}};
}

}  // namespace glblur::gl
