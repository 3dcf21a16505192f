// The files of shaders/ and of app/export/templates/, embedded when the library is built.
#pragma once

#include <string_view>

namespace glblur {

// Empty if there is no file of that name.
std::string_view embedded_file(std::string_view name);

// The same without its #version line, so that it can follow another one.
inline std::string_view shader_body(std::string_view name) {
    const std::string_view text = embedded_file(name);
    return text.starts_with("#version") ? text.substr(text.find('\n')) : text;
}

}  // namespace glblur
