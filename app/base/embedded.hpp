// The files of shaders/ and of app/export/templates/, embedded when the library is built.
#pragma once

#include <span>
#include <string_view>

namespace glblur {

struct EmbeddedFile {
    std::string_view path;
    std::string_view text;

    [[nodiscard]] std::string_view name() const { return path.substr(path.rfind('/') + 1); }
};

std::span<const EmbeddedFile> shader_files();
std::span<const EmbeddedFile> kit_files();  // with paths from shaders/kits/

// One of shader_files(). Empty if there is none of that name.
inline std::string_view embedded_file(std::string_view name) {
    for (const EmbeddedFile& file : shader_files()) {
        if (file.name() == name) return file.text;
    }
    return {};
}

// The same without its #version line, so that it can follow another one.
inline std::string_view shader_body(std::string_view name) {
    const std::string_view text = embedded_file(name);
    return text.starts_with("#version") ? text.substr(text.find('\n')) : text;
}

}  // namespace glblur
