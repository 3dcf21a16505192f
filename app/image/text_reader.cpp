#include "image/text_reader.hpp"

#include <utility>

#include "base/text.hpp"

namespace glblur::image {
namespace {

void append_utf8(std::string& text, int point) {
    const int tail_bytes = point >= 0x10000 ? 3 : point >= 0x800 ? 2 : 1;
    text += static_cast<char>(0xFF80 >> tail_bytes | point >> 6 * tail_bytes);
    for (int left = tail_bytes; left-- > 0;) text += static_cast<char>(0x80 | (point >> 6 * left & 0x3F));
}

}  // namespace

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
            const bool begins_pair = (unit & 0xFC00) == 0xD800;
            append_utf8(line, begins_pair ? 0x10000 + ((unit & 0x3FF) << 10 | (next_unit() & 0x3FF)) : unit);
        } else if (unit != end_of_dos_text) {
            line += static_cast<char>(unit);
        }
    }
    follows_return_ = unit == '\r';
    return replace_all(line, "\xEF\xBB\xBF", "");
}

}  // namespace glblur::image
