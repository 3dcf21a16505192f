#include "gl/context.hpp"

#include <algorithm>
#include <string_view>

#include "base/text.hpp"

namespace glblur::gl {
namespace {

GLADapiproc call_loader(void* loader, const char* name) {
    return (*static_cast<Loader*>(loader))(name);
}

bool has_extension(const Context& gl, std::string_view name) {
    for (GLint index = gl.integer(GL_NUM_EXTENSIONS); index-- > 0;) {
        if (reinterpret_cast<const char*>(gl.GetStringi(GL_EXTENSIONS, index)) == name) return true;
    }
    return false;
}

std::string describe_limitations(const Context& gl) {
    if (!gl.abilities.renders_half_floats) {
        return "this context cannot render to floats, so passes store 8 bits: each adds up to half a code of "
               "error, values above 1 are clipped, and method fft is refused";
    }
    if (!gl.abilities.has_full_floats()) {
        return "this context cannot render to and filter 32-bit floats, so passes store half floats: each "
               "adds up to a tenth of a code of error, values above 65000 are clipped, "
               "and method fft is refused";
    }
    return "";
}

}  // namespace

Context::Context(Loader load) : GladGLContext{} {
    GetString = load ? reinterpret_cast<PFNGLGETSTRINGPROC>(load("glGetString")) : nullptr;
    const std::string version = GetString != nullptr ? text(GL_VERSION) : "";
    if (version.empty()) {
        status = {Status::Code::unsupported,
                  "no OpenGL context is current; make one current and pass its loader to glblur::Blur"};
        return;
    }
    is_es = version.starts_with("OpenGL ES");
    const bool is_ancient = version[std::min(version.find_first_of("0123456789"), version.size())] < '3';
    if (!is_ancient)
        (is_es ? gladLoadGLES2ContextUserPtr : gladLoadGLContextUserPtr)(this, call_loader, &load);
    if ((is_es ? ES_VERSION_3_0 : VERSION_3_3) == 0) {
        status = {Status::Code::unsupported,
                  cat("OpenGL ", version, " is too old; use a driver with OpenGL 3.3 or OpenGL ES 3.0")};
        return;
    }
    max_texture_size = integer(GL_MAX_TEXTURE_SIZE);
    has_clip_control = has_extension(*this, is_es ? "GL_EXT_clip_control" : "GL_ARB_clip_control");
    // GPUs look the curve up. llvmpipe's polynomial is off by up to a third of a code.
    const std::string renderer = text(GL_RENDERER);
    abilities.decodes_srgb_exactly = renderer.find("llvmpipe") == std::string::npos;
    for (const char* name : {"llvmpipe", "softpipe", "SwiftShader", "Software", "Basic Render"}) {
        is_software |= renderer.find(name) != std::string::npos;
    }
    if (!is_es) return;

    // On ES, KHR_debug's functions carry a suffix.
    if (KHR_debug != 0) {
        PushDebugGroup = PushDebugGroupKHR;
        PopDebugGroup = PopDebugGroupKHR;
        ObjectLabel = ObjectLabelKHR;
    }
    abilities.renders_floats = has_extension(*this, "GL_EXT_color_buffer_float");
    abilities.renders_half_floats =
        abilities.renders_floats || has_extension(*this, "GL_EXT_color_buffer_half_float");
    abilities.filters_floats = has_extension(*this, "GL_OES_texture_float_linear");
    abilities.switches_srgb = false;
    limitations = describe_limitations(*this);
}

GLint Context::integer(GLenum name) const {
    GLint value = 0;
    GetIntegerv(name, &value);
    return value;
}

std::string Context::text(GLenum name) const {
    const GLubyte* value = GetString(name);
    return value != nullptr ? reinterpret_cast<const char*>(value) : "";
}

bool Context::is_clip_space_flipped() const {
    constexpr GLenum clip_origin = 0x935C;
    return has_clip_control && integer(clip_origin) == GL_UPPER_LEFT;
}

const char* Context::shader_header() const {
    // On ES, samplers are lowp unless told otherwise, and mediump cannot address a wide texture.
    return is_es
               ? "#version 300 es\nprecision highp float;\nprecision highp int;\nprecision highp sampler2D;\n"
               : "#version 330 core\n";
}

}  // namespace glblur::gl
