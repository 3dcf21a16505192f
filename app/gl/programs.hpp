// Compiles each variant once, and keeps it with its uniforms' locations.
#pragma once

#include <string>
#include <unordered_map>

#include "gl/object.hpp"
#include "gl/shader_source.hpp"

namespace glblur::gl {

class PassProgram {
public:
    PassProgram(const Context& gl, Program program) : gl_(gl), program_(std::move(program)) {}

    void use() const { gl_.UseProgram(program_); }

    // `name` must be a literal. -1, which GL ignores, for a uniform that this variant does not use.
    GLint location(const char* name);

private:
    const Context& gl_;
    Program program_;
    std::unordered_map<const char*, GLint> locations_;
};

class Programs {
public:
    explicit Programs(const Context& gl) : gl_(gl) {}

    Result<PassProgram*> get(const ShaderSource& shader);
    [[nodiscard]] std::size_t count() const { return programs_.size(); }

private:
    const Context& gl_;
    std::unordered_map<std::string, PassProgram> programs_;
};

}  // namespace glblur::gl
