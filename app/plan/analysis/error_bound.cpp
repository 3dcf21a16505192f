#include "plan/analysis/error_bound.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "base/srgb.hpp"

namespace glblur::core {
namespace {

// From 0 upwards, and densest around 1, where nearly all the mass is.
const std::vector<double>& ratios() {
    static const std::vector<double> grid = [] {
        std::vector<double> values{0.0, 1.0};
        for (int step = 0; step < 80; ++step) {
            const double logarithm = 1e-5 * std::pow(1.19, step);
            values.insert(values.end(), {std::exp(logarithm), std::exp(-logarithm)});
        }
        std::sort(values.begin(), values.end());
        return values;
    }();
    return grid;
}

struct Cell {
    std::uint8_t x;
    std::uint8_t y;
};

// All pairs of ratios by their product. The index past the last stands for an infinite ratio.
const std::vector<Cell>& cells_by_ratio() {
    static const std::vector<Cell> order = [] {
        std::vector<double> values = ratios();
        values.push_back(1e100);
        std::vector<Cell> cells;
        for (std::size_t x = 0; x < values.size(); ++x) {
            for (std::size_t y = 0; y < values.size(); ++y) {
                cells.push_back({static_cast<std::uint8_t>(x), static_cast<std::uint8_t>(y)});
            }
        }
        std::ranges::sort(cells, {}, [&values](Cell cell) { return values[cell.x] * values[cell.y]; });
        return cells;
    }();
    return order;
}

}  // namespace

Mismatch::Mismatch() {
    for (const double ratio : ratios()) excess_.push_back(std::max(1.0 - ratio, 0.0));
}

void Mismatch::add(std::span<const double> planned, std::span<const double> exact) {
    const std::vector<double>& grid = ratios();
    std::vector<Mass> above(grid.size());  // between each ratio and the next
    Mass outside{1.0, 1.0};
    const auto file = [&](Mass mass) {
        if (mass.planned <= 0.0) return;
        const auto next =
            mass.exact > 0.0 ? std::ranges::lower_bound(grid, mass.planned / mass.exact) : grid.end();
        Mass& bin = above[next - grid.begin() - 1];
        bin = {bin.planned + mass.planned, bin.exact + mass.exact};
    };
    for (std::size_t pixel = 0; pixel < planned.size(); ++pixel) {
        file({planned[pixel], exact[pixel]});
        outside = {outside.planned - planned[pixel], outside.exact - exact[pixel]};
    }
    file({outside.planned, std::max(outside.exact, 0.0)});

    Mass sum;
    for (std::size_t index = grid.size(); index-- > 0;) {
        sum = {sum.planned + above[index].planned, sum.exact + above[index].exact};
        excess_[index] = std::max(excess_[index], sum.planned - grid[index] * sum.exact);
    }
}

// The excess is convex in the ratio. Joining its samples by straight lines overstates it, and the change
// of slope at each sample is the exact mass that has that ratio.
std::vector<Mismatch::Mass> Mismatch::masses() const {
    const std::vector<double>& grid = ratios();
    std::vector<Mass> result;
    double exact_left = 1.0;
    for (std::size_t index = 0; index < grid.size(); ++index) {
        const double beyond = index + 1 == grid.size()
                                  ? 0.0
                                  : (excess_[index] - excess_[index + 1]) / (grid[index + 1] - grid[index]);
        result.push_back({grid[index] * (exact_left - beyond), exact_left - beyond});
        exact_left = beyond;
    }
    result.push_back({excess_.back(), 0.0});
    return result;
}

double error_bound(const Mismatch& x, const Mismatch& y, Space space) {
    const auto across = x.masses();
    const auto down = y.masses();
    const auto encode = [space](double value) { return space == Space::linear ? srgb_encode(value) : value; };
    double worst = 0.0;
    const auto sweep = [&](auto first, auto end) {
        Mismatch::Mass sum;
        for (auto cell = first; cell != end; ++cell) {
            sum.planned += across[cell->x].planned * down[cell->y].planned;
            sum.exact += across[cell->x].exact * down[cell->y].exact;
            // The curve is never steeper than this, which spares most of the calls to pow.
            const double lower = std::max(std::min(sum.planned, sum.exact), 0.0);
            const double gap = std::abs(sum.planned - sum.exact);
            if (gap * std::min(srgb_black_slope, 1.0 / std::sqrt(lower)) <= worst) continue;
            worst = std::max(worst, std::abs(encode(sum.planned) - encode(sum.exact)));
        }
    };
    sweep(cells_by_ratio().begin(), cells_by_ratio().end());
    sweep(cells_by_ratio().rbegin(), cells_by_ratio().rend());
    return 255.0 * worst;
}

}  // namespace glblur::core
