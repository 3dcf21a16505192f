// Compiles each shader once, and keeps it with its uniforms' locations.
#pragma once

#include <string>
#include <unordered_map>

#include "gl/object.hpp"
#include "gl/shader_source.hpp"

namespace glblur::gl {

class PassProgram {
public:
    PassProgram(const Context& gl, GLuint vertex_shader, const ShaderSource& shader);

    // Waits for the driver the first time, and then changes the program in use.
    Status finish();
    void use() const { gl_.UseProgram(program_); }

    // `name` must be a literal. -1 for a uniform that this program does not use.
    GLint location(const char* name);

private:
    const Context& gl_;
    ShaderObject fragment_shader_;  // until it is finished
    Program program_;
    std::unordered_map<const char*, GLint> locations_;
};

class Programs {
public:
    explicit Programs(const Context& gl) : gl_(gl) {}

    // Only starts a new one, so that a driver can work on several at once.
    PassProgram& get(const ShaderSource& shader);

private:
    const Context& gl_;
    ShaderObject vertex_shader_;
    std::unordered_map<std::string, PassProgram> programs_;
};

}  // namespace glblur::gl
