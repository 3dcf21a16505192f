// An HTML page: the essl300 shaders, between a pass that decodes the picture and one that encodes it.
#include "base/embedded.hpp"
#include "base/text.hpp"
#include "export/header.hpp"
#include "export/targets.hpp"

namespace glblur::exporter {
namespace {

std::string script(const std::string& name, const std::string& source) {
    return cat(R"(<script type="x-shader" id=")", name, "\">\n", source, "</script>\n\n");
}

std::string conversion(const char* name, const char* coordinates, const std::string& result) {
    const std::string main = cat("void main() {\n    vec4 value = texelFetch(image, ", coordinates,
                                 ", 0);\n    color = ", result, ";\n}\n");
    return script(name, cat("#version 300 es\nprecision highp float;\nprecision highp sampler2D;\nout vec4 "
                            "color;\nuniform sampler2D image;\n\n",
                            with_helpers({}, main), main));
}

}  // namespace

std::string print_webgl(const Portable& portable) {
    const bool in_light = portable.options.space == Space::linear;
    Portable undithered = portable;
    undithered.options.dither = false;
    const ShaderSet set = glsl_shaders(undithered, ExportTarget::essl300);

    std::string shaders = script("cover", cat("#version 300 es", shader_body("triangle.vert")));
    shaders += conversion("prepare", "ivec2(gl_FragCoord.xy)",
                          in_light ? "premultiply(srgb_to_light(value))" : "premultiply(value)");
    for (const ShaderSet::Shader& shader : set.shaders)
        shaders += script(shader.code.name, glsl_shader(portable, set, shader, ExportTarget::essl300));
    const std::string encoded = in_light ? "light_to_srgb(unpremultiply(value))" : "unpremultiply(value)";
    // A picture's first row is its top, and a canvas's its bottom.
    shaders += conversion(
        "present", "ivec2(gl_FragCoord.x, float(textureSize(image, 0).y) - gl_FragCoord.y)",
        portable.options.dither ? cat("dither(", encoded, ", gl_FragCoord.xy, vec4(255.0))") : encoded);

    std::string passes = "  { shader: \"prepare\", size: [W, H] },\n";
    for (int index = 0; index < portable.pass_count(); ++index) {
        passes += cat("  { shader: \"", set.shaders[set.shader_of_pass[index]].code.name, "\", size: [",
                      portable.sizes[index][0].text("W"), ", ", portable.sizes[index][1].text("H"),
                      "], wrap: \"", wrap_name(portable.plan.passes[index]), "\",\n    uniforms: {");
        for (const auto& [name, value] : uniforms_of(portable, set, index))
            passes += cat(" ", name, ": [", value[0], ", ", value[1], "],");
        passes.back() = ' ';
        passes += "} },\n";
    }
    passes += "  { shader: \"present\", size: [W, H] },\n";

    const std::string header = header_of(
        portable,
        {"Open it in a browser. The page sets the filter, wrap mode, colour space and alpha itself."});
    const bool is_half = portable.plan.storage == core::Storage::half_float;
    std::string page(embedded_file("page.html"));
    page = replace_all(page, "@HEADER@\n", replace_all(header, "// ", "  "));
    page = replace_all(page, "@SHADERS@\n", shaders);
    page = replace_all(page, "@PASSES@\n", passes);
    page = replace_all(page, "@EXTENSIONS@",
                       is_half ? R"(["EXT_color_buffer_half_float"])"
                               : R"(["EXT_color_buffer_float", "OES_texture_float_linear"])");
    return replace_all(page, "@FORMAT@", core::format_name(portable.plan.storage));
}

}  // namespace glblur::exporter
