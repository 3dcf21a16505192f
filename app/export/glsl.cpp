// The three GLSL targets.
#include "base/text.hpp"
#include "export/targets.hpp"

namespace glblur::exporter {

ShaderSet glsl_shaders(const Portable& portable, ExportTarget dialect) {
    return collect_shaders(
        portable, dialect == ExportTarget::essl100 ? "texture2D(image, $)" : "textureLod(image, $, 0.0)",
        "gl_FragCoord.xy");
}

std::string glsl_shader(const Portable& portable, const ShaderSet& set, const ShaderSet::Shader& shader,
                        ExportTarget dialect, const std::string& comment) {
    const bool is_old = dialect == ExportTarget::essl100;
    const bool is_es = dialect != ExportTarget::glsl330;
    std::string text = cat(is_old  ? "#version 100\n"
                           : is_es ? "#version 300 es\n"
                                   : "#version 330 core\n",
                           comment, comment.empty() ? "" : "\n");
    if (is_es) text += "precision highp float;\nprecision highp sampler2D;\n";
    if (set.in_uv) text += is_old ? "varying vec2 uv;\n" : "in vec2 uv;\n";
    if (!is_old) text += "out vec4 color;\n";
    text += "uniform sampler2D image;\n";
    if (!set.in_uv) text += "uniform vec2 input_size;\nuniform vec2 scale;\nuniform vec2 origin;\n";
    if (!shader.code.stride.empty()) text += cat("uniform vec2 ", shader.code.stride, ";\n");
    if (portable.export_options.dynamic) text += "uniform float sigma;\n";
    const std::string main =
        cat("void main() {\n", set.in_uv ? "" : "    vec2 at = origin + scale * gl_FragCoord.xy;\n",
            shader.code.statements, is_old ? "    gl_FragColor = " : "    color = ", shader.result, ";\n}\n");
    return cat(text, "\n", with_helpers(shader.code.functions, main), main);
}

std::string print_glsl(const Portable& portable) {
    const ExportTarget dialect = portable.export_options.target;
    const ShaderSet set = glsl_shaders(portable, dialect);
    // ES wants #version on the very first line.
    if (set.shaders.size() == 1)
        return glsl_shader(portable, set, set.shaders[0], dialect, instructions(portable, set));
    std::string text = instructions(portable, set, {"Each section below is one fragment shader."});
    for (const ShaderSet::Shader& shader : set.shaders) {
        text += cat("\n// ---- ", shader.code.name, " ----\n", glsl_shader(portable, set, shader, dialect));
    }
    return text;
}

}  // namespace glblur::exporter
