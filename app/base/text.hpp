// Builds messages and source text. Numbers never depend on the locale.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <concepts>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>
#include <type_traits>

namespace glblur {

template <std::integral Number>
std::string number_text(Number value, int base = 10) {
    std::array<char, 72> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, base).ptr};
}

// By printf, because to_chars for floats needs macOS 13.3. The host's locale may have another decimal mark.
inline std::string printed(const char* format, int precision, double value) {
    std::array<char, 400> buffer{};
    std::snprintf(buffer.data(), buffer.size(), format, precision, value);
    std::string text = buffer.data();
    const std::size_t mark = text.find_first_not_of("0123456789+-einfa");
    return mark == std::string::npos ? text
                                     : text.replace(mark, text.find_first_of("0123456789", mark) - mark, ".");
}

inline std::string fixed(double value, int decimals) {
    return printed("%.*f", decimals, value);
}

inline std::string significant(double value, int digits) {
    return printed("%.*g", digits, value);
}

// The shortest text that reads back as the same value.
template <std::floating_point Number>
std::string number_text(Number value) {
    if (!std::isfinite(value)) return fixed(value, 0);
    std::array<char, 40> digits{};
    int decimals = -1;
    do {
        std::snprintf(digits.data(), digits.size(), "%.*e", ++decimals, static_cast<double>(value));
    } while ((sizeof value == 4 ? std::strtof(digits.data(), nullptr)
                                : std::strtod(digits.data(), nullptr)) != value &&
             decimals < 17);
    const std::string scientific = printed("%.*e", decimals, value);
    const std::string plain =
        fixed(value, std::max(decimals - std::stoi(scientific.substr(scientific.find('e') + 1)), 0));
    return plain.size() <= scientific.size() ? plain : scientific;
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
