#include "plan/slices.hpp"

#include <algorithm>

namespace glblur::core {

std::vector<Slice> Progress::advance(const Plan& plan, double fetch_budget) {
    std::vector<Slice> slices;
    double all = 0.0;
    double done = 0.0;
    for (int index = 0; index < std::ssize(plan.passes); ++index) {
        const auto [columns, rows] = plan.passes[index].written();
        // Writing a texel costs about one fetch.
        const double row_cost =
            (plan.passes[index].fetches() + 1.0) * std::max(columns.end - columns.first, 1);
        const int count = rows.end - rows.first;
        if (index == pass) {
            const auto taken =
                static_cast<int>(std::min<double>(std::max(fetch_budget / row_cost, 1.0), count - row));
            slices.push_back({pass, {columns, {rows.first + row, rows.first + row + taken}}});
            fetch_budget -= taken * row_cost;
            row += taken;
            if (row == count) *this = {.pass = pass + 1};
        }
        all += row_cost * std::max(count, 1);
        done += row_cost * (index < pass ? std::max(count, 1) : index == pass ? row : 0);
    }
    share_done = done / all;
    return slices;
}

}  // namespace glblur::core
