// Rows of cells, printed in columns: the first to the left, the rest to the right.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

namespace glblur::cli {

using Table = std::vector<std::vector<std::string>>;

inline std::string to_text(const Table& table) {
    std::vector<std::size_t> widths;
    for (const auto& row : table) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t column = 0; column < row.size(); ++column)
            widths[column] = std::max(widths[column], row[column].size());
    }
    std::string text;
    for (const auto& row : table) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            const std::string padding(widths[column] - row[column].size(), ' ');
            text += column == 0 ? row[column] + padding : "  " + padding + row[column];
        }
        text += '\n';
    }
    return text;
}

}  // namespace glblur::cli
