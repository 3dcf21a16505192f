#include "gl/programs.hpp"

#include "base/text.hpp"
#include "gl/state_guard.hpp"

namespace glblur::gl {

GLint PassProgram::location(const char* name) {
    const auto [entry, is_new] = locations_.try_emplace(name, -1);
    if (is_new) entry->second = gl_.GetUniformLocation(program_, name);
    return entry->second;
}

Result<PassProgram*> Programs::get(const ShaderSource& shader) {
    std::string key = shader.macros + shader.file;
    if (const auto found = programs_.find(key); found != programs_.end()) return &found->second;

    Result<Program> linked = link_program(gl_, text_of(shader), "pass.vert");
    if (!linked) return linked.status();
    label(gl_, GL_PROGRAM, *linked, cat("glblur ", shader.file).c_str());
    PassProgram& program = programs_.try_emplace(std::move(key), gl_, std::move(*linked)).first->second;
    program.use();
    gl_.Uniform1i(program.location("image"), image_unit);
    gl_.Uniform1i(program.location("second_image"), second_unit);
    gl_.Uniform1i(program.location("table"), table_unit);
    gl_.Uniform1i(program.location("mask"), mask_unit);
    return &program;
}

}  // namespace glblur::gl
