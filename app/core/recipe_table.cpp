#include "core/recipe.hpp"

namespace glblur::core {

std::span<const TableRow> recipe_table() {
    using enum Filter;
    // NOLINTNEXTLINE(modernize-avoid-c-arrays): the length is the file's
    static constexpr TableRow rows[] = {
#include "core/recipe_table.inc"
    };
    return rows;
}

}  // namespace glblur::core
