// Tells whether the current context is the one that this object was made in.
//
// Names cannot tell: a new context hands out the same ones again. So a vertex array, which contexts never
// share, holds a number that no other mark has, in an attribute that is never read.
#pragma once

#include "gl/object.hpp"

namespace glblur::gl {

class ContextMark {
public:
    explicit ContextMark(const Context& gl);

    // If true, leaves the vertex array bound. It has no vertices, which is all that a pass needs.
    [[nodiscard]] bool bind_if_current() const;
    void bind() const { gl_.BindVertexArray(vertex_array_); }

    // Changes no state, and is safe with no context at all, even after the host has unloaded its GL library.
    [[nodiscard]] bool is_current() const;

private:
    const Context& gl_;
    VertexArray vertex_array_;
    GLint number_;
    void* (*current_apple_context_)() = nullptr;
};

}  // namespace glblur::gl
