// Builds messages and source text. Numbers never depend on the locale.
#pragma once

#include <array>
#include <charconv>
#include <string>
#include <string_view>
#include <type_traits>

namespace glblur {

template <class Number, class... Format>
std::string number_text(Number value, Format... format) {
    std::array<char, 400> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format...).ptr};
}

inline std::string fixed(double value, int decimals) {
    return number_text(value, std::chars_format::fixed, decimals);
}

inline std::string significant(double value, int digits) {
    return number_text(value, std::chars_format::general, digits);
}

// Joins strings and numbers. A float takes the fewest digits that read back as the same value.
template <class... Parts>
std::string cat(const Parts&... parts) {
    std::string text;
    const auto append = [&text]<class Part>(const Part& part) {
        if constexpr (std::is_arithmetic_v<Part> && !std::is_same_v<Part, char>) {
            text += number_text(part);
        } else {
            text += part;
        }
    };
    (append(parts), ...);
    return text;
}

inline std::string replace_all(std::string text, std::string_view old_part, std::string_view new_part) {
    for (auto at = text.find(old_part); at != std::string::npos; at = text.find(old_part, at)) {
        text.replace(at, old_part.size(), new_part);
        at += new_part.size();
    }
    return text;
}

}  // namespace glblur
