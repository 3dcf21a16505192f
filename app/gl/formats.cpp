#include "gl/formats.hpp"

namespace glblur::gl {

std::optional<core::Format> known_format(GLenum internal_format) {
    using core::Format;
    switch (internal_format) {
        case GL_SRGB8:
        case GL_SRGB8_ALPHA8: return Format{.is_srgb = true};
        case GL_R8:
        case GL_RG8:
        case GL_RGB8:
        case GL_RGBA8: return Format{};
        case GL_RGB565: return Format{.bits = {5, 6, 5, 0}};
        case GL_RGB10_A2: return Format{.bits = {10, 10, 10, 2}};
        case GL_R16:
        case GL_RG16:
        case GL_RGB16:
        case GL_RGBA16: return Format{.bits = {16, 16, 16, 16}};
        case GL_RGB9_E5: return Format{.is_float = true, .bits = {9, 9, 9, 0}};
        case GL_R11F_G11F_B10F: return Format{.is_float = true, .bits = {11, 11, 10, 0}};
        case GL_R16F:
        case GL_RG16F:
        case GL_RGB16F:
        case GL_RGBA16F: return Format{.is_float = true, .bits = {16, 16, 16, 16}};
        case GL_R32F:
        case GL_RG32F:
        case GL_RGB32F:
        case GL_RGBA32F: return Format{.is_float = true, .bits = {32, 32, 32, 32}};
        default: return std::nullopt;
    }
}

// The plain and S3TC formats are numbered in a row; then BPTC, ETC2 and ASTC.
bool is_srgb_format(GLenum format) {
    return (format >= GL_SRGB && format <= 0x8C4F) || format == 0x8E8D || format == 0x9275 ||
           format == 0x9277 || format == 0x9279 || (format >= 0x93D0 && format <= 0x93DD);
}

}  // namespace glblur::gl
