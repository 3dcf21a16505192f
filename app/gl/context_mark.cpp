#include "gl/context_mark.hpp"

#include <atomic>
#include <cstdint>

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace glblur::gl {
namespace {

constexpr GLuint marked_attribute = 15;  // the last that every context has

// glfwTerminate() unloads the GL library, and with it the function that could say that no context is left.
void keep_loaded(const void* function) {
#ifdef _WIN32
    HMODULE module = nullptr;
    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                       static_cast<const char*>(function), &module);
#else
    Dl_info library{};
    if (dladdr(function, &library) == 0 || library.dli_fname == nullptr) return;
    if (void* handle = dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE)) dlclose(handle);
#endif
}

// The counter's address sets apart two copies of the library in one process.
GLint next_number() {
    static std::atomic<std::uintptr_t> count = 0;
    return static_cast<GLint>((reinterpret_cast<std::uintptr_t>(&count) / 4 * 40503 + count++) % 0x7fff00 +
                              0x100);
}

}  // namespace

ContextMark::ContextMark(const Context& gl) : gl_(gl), vertex_array_(gl), number_(next_number()) {
    // A host's loader may wrap some functions, but seldom all.
    keep_loaded(reinterpret_cast<const void*>(gl.GetString));
    keep_loaded(reinterpret_cast<const void*>(gl.IsVertexArray));
#ifdef __APPLE__
    // There, any GL call with no context crashes. ANGLE's contexts are not of this kind.
    current_apple_context_ = reinterpret_cast<void* (*)()>(dlsym(RTLD_DEFAULT, "CGLGetCurrentContext"));
    if (current_apple_context_ != nullptr && current_apple_context_() == nullptr)
        current_apple_context_ = nullptr;
#endif
    const GLint bound = gl.integer(GL_VERTEX_ARRAY_BINDING);
    bind();
    gl.VertexAttribDivisor(marked_attribute, number_);
    gl.BindVertexArray(bound);
}

bool ContextMark::bind_if_current() const {
    if (gl_.IsVertexArray(vertex_array_) != GL_TRUE) return false;
    bind();
    GLint number = 0;
    gl_.GetVertexAttribiv(marked_attribute, GL_VERTEX_ATTRIB_ARRAY_DIVISOR, &number);
    return number == number_;
}

bool ContextMark::is_current() const {
    if (current_apple_context_ != nullptr && current_apple_context_() == nullptr) return false;
    if (gl_.GetString(GL_VERSION) == nullptr) return false;
    const GLint bound = gl_.integer(GL_VERTEX_ARRAY_BINDING);
    const bool is_own = bind_if_current();
    gl_.BindVertexArray(bound);
    return is_own;
}

}  // namespace glblur::gl
