#include "image/text_reader.hpp"

#include <utility>

#include "base/text.hpp"

namespace glblur::image {

int TextReader::next_unit() {
    const int first = std::getc(file_);
    if (first == EOF || encoding_ == Encoding::bytes) return first;
    const int second = std::getc(file_);
    if (encoding_ == Encoding::unknown) {
        encoding_ = first == 0xFF || second == 0  ? Encoding::little_endian
                    : first == 0xFE || first == 0 ? Encoding::big_endian
                                                  : Encoding::bytes;
    }
    if (encoding_ != Encoding::bytes)
        return second == EOF                       ? EOF
               : encoding_ == Encoding::big_endian ? first << 8 | second
                                                   : second << 8 | first;
    std::ungetc(second, file_);
    return first;
}

std::optional<std::string> TextReader::next_line() {
    constexpr int end_of_dos_text = 0x1A;
    std::string line;
    int unit = next_unit();
    if (std::exchange(follows_return_, false) && unit == '\n') unit = next_unit();
    if (unit == EOF) return std::nullopt;
    for (; unit != EOF && unit != '\n' && unit != '\r'; unit = next_unit()) {
        if (unit >= 0x80 && encoding_ != Encoding::bytes) {
            if (unit >= 0x800) line += static_cast<char>(0xE0 | unit >> 12);
            line += static_cast<char>(unit >= 0x800 ? 0x80 | (unit >> 6 & 0x3F) : 0xC0 | unit >> 6);
            line += static_cast<char>(0x80 | (unit & 0x3F));
        } else if (unit != end_of_dos_text) {
            line += static_cast<char>(unit);
        }
    }
    follows_return_ = unit == '\r';
    return replace_all(line, "\xEF\xBB\xBF", "");
}

}  // namespace glblur::image
