#include "core/recipe.hpp"

namespace glblur::core {

std::span<const TableRow> recipe_table() {
    using enum Filter;
    static constexpr TableRow rows[] = {
        // NOLINT(modernize-avoid-c-arrays): the length is the file's
#include "core/recipe_table.inc"
    };
    return rows;
}

}  // namespace glblur::core
