#include "gl/context.hpp"

#include <algorithm>
#include <set>
#include <string_view>

#include "base/text.hpp"

namespace glblur::gl {
namespace {

GLADapiproc call_loader(void* loader, const char* name) {
    return (*static_cast<Loader*>(loader))(name);
}

// What a context offers past the baseline: from a version on, or by any of some extensions.
class Offers {
public:
    Offers(const Context& gl, const Loader& load) : load_(load), is_es_(gl.is_es), version_(gl.version) {
        for (GLint index = gl.integer(GL_NUM_EXTENSIONS); index-- > 0;)
            extensions_.emplace(reinterpret_cast<const char*>(gl.GetStringi(GL_EXTENSIONS, index)));
    }

    static constexpr int never = 99;
    struct Feature {
        int desktop_version;
        int es_version;
        std::vector<const char*> extensions{};
    };

    [[nodiscard]] bool has(const char* extension) const { return extensions_.contains(extension); }
    [[nodiscard]] bool has(const Feature& feature) const {
        return is_core(feature) ||
               std::ranges::any_of(feature.extensions, [this](const char* name) { return has(name); });
    }

    // Some drivers list an extension and lack its functions.
    template <class Function>
    void find(Function& function, const char* name, const Feature& feature) const {
        GLADapiproc found = is_core(feature) ? load_(name) : nullptr;
        for (const std::string_view extension : feature.extensions) {
            // On ES, GL_OES_x adds OES to its functions' names.
            if (found == nullptr && has(extension.data()))
                found = load_(cat(name, is_es_ ? extension.substr(3, 3) : "").c_str());
        }
        function = reinterpret_cast<Function>(found);
    }

private:
    [[nodiscard]] bool is_core(const Feature& feature) const {
        return version_ >= (is_es_ ? feature.es_version : feature.desktop_version);
    }

    const Loader& load_;
    bool is_es_;
    int version_;
    std::set<std::string_view> extensions_;
};

// Half of a set is of no use.
template <class... Functions>
void keep_all_or_none(Functions&... functions) {
    if (((functions == nullptr) || ...)) ((functions = nullptr), ...);
}

void find_optional_functions(Context& gl, const Offers& offers) {
    const Offers::Feature debug{43, 32, {"GL_KHR_debug"}};
    offers.find(gl.PushDebugGroup, "glPushDebugGroup", debug);
    offers.find(gl.PopDebugGroup, "glPopDebugGroup", debug);
    offers.find(gl.ObjectLabel, "glObjectLabel", debug);
    keep_all_or_none(gl.PushDebugGroup, gl.PopDebugGroup, gl.ObjectLabel);

    const Offers::Feature indexed{30, 32, {"GL_OES_draw_buffers_indexed", "GL_EXT_draw_buffers_indexed"}};
    offers.find(gl.Enablei, "glEnablei", indexed);
    offers.find(gl.Disablei, "glDisablei", indexed);
    offers.find(gl.ColorMaski, "glColorMaski", indexed);
    keep_all_or_none(gl.Enablei, gl.Disablei, gl.ColorMaski);

    const Offers::Feature blends{40, 32, {"GL_OES_draw_buffers_indexed", "GL_EXT_draw_buffers_indexed"}};
    offers.find(gl.BlendFuncSeparatei, "glBlendFuncSeparatei", blends);
    offers.find(gl.BlendEquationSeparatei, "glBlendEquationSeparatei", blends);
    keep_all_or_none(gl.BlendFuncSeparatei, gl.BlendEquationSeparatei);

    const Offers::Feature viewports{41, Offers::never, {"GL_ARB_viewport_array", "GL_OES_viewport_array"}};
    offers.find(gl.ViewportIndexedfv, "glViewportIndexedfv", viewports);
    if (gl.Enablei != nullptr) offers.find(gl.ScissorIndexedv, "glScissorIndexedv", viewports);
    keep_all_or_none(gl.ViewportIndexedfv, gl.ScissorIndexedv);

    const Offers::Feature invalidation{43, 30, {"GL_ARB_invalidate_subdata"}};
    offers.find(gl.InvalidateFramebuffer, "glInvalidateFramebuffer", invalidation);
    offers.find(gl.InvalidateSubFramebuffer, "glInvalidateSubFramebuffer", invalidation);
    keep_all_or_none(gl.InvalidateFramebuffer, gl.InvalidateSubFramebuffer);

    offers.find(gl.GetTexLevelParameteriv, "glGetTexLevelParameteriv", {10, 31});
}

core::Abilities abilities_of(const Context& gl, const Offers& offers) {
    core::Abilities abilities;
    // GPUs look the curve up. llvmpipe's polynomial is off by up to a third of a code.
    const std::string renderer = gl.text(GL_RENDERER);
    abilities.decodes_srgb_exactly = renderer.find("llvmpipe") == std::string::npos;
    for (const char* name : {"llvmpipe", "softpipe", "SwiftShader", "Software", "Basic Render"}) {
        abilities.is_software |= renderer.find(name) != std::string::npos;
    }
    if (!gl.is_es) return abilities;
    abilities.renders_floats = offers.has("GL_EXT_color_buffer_float");
    abilities.renders_half_floats = abilities.renders_floats || offers.has("GL_EXT_color_buffer_half_float");
    abilities.filters_floats = offers.has("GL_OES_texture_float_linear");
    abilities.blends_floats = offers.has("GL_EXT_float_blend");
    abilities.switches_srgb = offers.has("GL_EXT_sRGB_write_control");
    return abilities;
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
    const std::string about = GetString != nullptr ? text(GL_VERSION) : "";
    if (about.empty()) {
        status = {Status::Code::unsupported,
                  "no OpenGL context is current; make one current and pass its loader to glblur::Blur"};
        return;
    }
    is_es = about.starts_with("OpenGL ES");
    const bool is_ancient = about[std::min(about.find_first_of("0123456789"), about.size())] < '3';
    if (!is_ancient)
        (is_es ? gladLoadGLES2ContextUserPtr : gladLoadGLContextUserPtr)(this, call_loader, &load);
    if ((is_es ? ES_VERSION_3_0 : VERSION_3_3) == 0) {
        status = {Status::Code::unsupported,
                  cat("OpenGL ", about, " is too old; use a driver with OpenGL 3.3 or OpenGL ES 3.0")};
        return;
    }
    version = 10 * integer(GL_MAJOR_VERSION) + integer(GL_MINOR_VERSION);
    max_texture_size = integer(GL_MAX_TEXTURE_SIZE);
    max_draw_buffers = integer(GL_MAX_DRAW_BUFFERS);
    const Offers offers(*this, load);
    find_optional_functions(*this, offers);
    abilities = abilities_of(*this, offers);
    is_compatibility =
        !is_es && (integer(GL_CONTEXT_PROFILE_MASK) & GL_CONTEXT_COMPATIBILITY_PROFILE_BIT) != 0;
    has_clip_control = offers.has({45, Offers::never, {"GL_ARB_clip_control", "GL_EXT_clip_control"}});
    has_layers = offers.has({32, 32, {"GL_OES_geometry_shader", "GL_EXT_geometry_shader"}});
    has_sample_mask = offers.has({32, 31});
    has_multisample_arrays = offers.has({32, 32});
    has_sample_shading = offers.has({40, 32, {"GL_ARB_sample_shading", "GL_OES_sample_shading"}});
    has_depth_bounds = offers.has("GL_EXT_depth_bounds_test");
    if (offers.has({30,
                    Offers::never,
                    {"GL_EXT_clip_cull_distance", "GL_APPLE_clip_distance", "GL_ANGLE_clip_cull_distance"}}))
        max_clip_distances = integer(GL_MAX_CLIP_DISTANCES);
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

std::string Context::shader_header() const {
    if (!is_es) return "#version 330 core\n";
    // On ES, samplers are lowp unless told otherwise, and mediump cannot address a wide texture.
    return cat("#version ", std::min(version, 32), "0 es\nprecision highp float;\nprecision highp int;\n",
               "precision highp sampler2D;\nprecision highp usampler2D;\n");
}

}  // namespace glblur::gl
