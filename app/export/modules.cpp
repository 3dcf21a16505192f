// HLSL and WGSL: one module, with an entry point for each shader.
#include "base/embedded.hpp"
#include "base/text.hpp"
#include "export/targets.hpp"
#include "export/translate.hpp"

namespace glblur::exporter {
namespace {

struct Language {
    const char* template_name;
    const char* read;
    const char* vector_field;  // of the uniform block; "$" is its name
    const char* scalar_field;
    const char* uniform_prefix;
    const char* signature;
    std::string (*translate)(const std::string&);
};

std::string print_module(const Portable& portable, const Language& language) {
    const ShaderSet set = collect_shaders(portable, language.read, "position.xy");
    std::vector<std::string> uniforms{"texel_step"};
    if (!set.in_uv) uniforms = {"input_size", "scale", "origin", "direction"};
    std::string fields;
    for (const std::string& name : uniforms) fields += replace_all(language.vector_field, "$", name);
    if (portable.export_options.dynamic) fields += replace_all(language.scalar_field, "$", "sigma");

    std::vector<std::string> functions;
    std::string bodies;
    std::string entry_points;
    for (const ShaderSet::Shader& shader : set.shaders) {
        functions.insert(functions.end(), shader.code.functions.begin(), shader.code.functions.end());
        std::string body = cat(set.in_uv ? "" : "    vec2 at = origin + scale * position.xy;\n",
                               shader.code.statements, "    return ", shader.result, ";\n}\n");
        bodies += body;
        body = replace_all(body, ", sigma,", cat(", ", language.uniform_prefix, "sigma,"));
        entry_points += cat(entry_points.empty() ? "" : "\n",
                            replace_all(language.signature, "$", shader.code.name), language.translate(body));
    }
    std::string code = language.translate(with_helpers(functions, bodies)) + entry_points;
    for (const std::string& name : uniforms) code = replace_all(code, name, language.uniform_prefix + name);

    const std::string start =
        replace_all(std::string(embedded_file(language.template_name)), "@UNIFORMS@\n", fields);
    return cat(instructions(portable, set,
                            {"Each shader is an entry point. The vertex shader `cover` draws three vertices, "
                             "with no buffer."}),
               "\n", start, "\n", code);
}

}  // namespace

std::string print_hlsl(const Portable& portable) {
    return print_module(
        portable,
        {"module.hlsl", "_Image.SampleLevel(sampler_Image, $, 0.0)", "    float2 $;\n", "    float $;\n", "",
         "float4 $(float4 position : SV_Position, float2 uv : TEXCOORD0) : SV_Target {\n", to_hlsl});
}

std::string print_wgsl(const Portable& portable) {
    return print_module(portable, {"module.wgsl", "textureSampleLevel(image, image_sampler, $, 0.0)",
                                   "    $: vec2f,\n", "    $: f32,\n", "uniforms.",
                                   "@fragment\nfn $(@builtin(position) position: vec4f, @location(0) uv: "
                                   "vec2f) -> @location(0) vec4f {\n",
                                   to_wgsl});
}

}  // namespace glblur::exporter
