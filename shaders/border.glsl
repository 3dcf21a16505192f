// Transparent borders without GL_CLAMP_TO_BORDER, which OpenGL ES 3.0 and the web lack.

// The share of a bilinear fetch that falls on an image of this size. Both are in texels.
vec2 share_inside(vec2 at, vec2 size) {
    return clamp(min(at, size - at) + 0.5, vec2(0.0), vec2(1.0));
}
