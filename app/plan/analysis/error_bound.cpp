#include "plan/analysis/error_bound.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace glblur::core {
namespace {

constexpr int side_length = 82;
constexpr double infinite_ratio = 1e100;

// From 1 outwards, downwards for side 0 and upwards for side 1; densest near 1, where nearly all the mass is.
const std::array<std::array<double, side_length>, 2>& ratios() {
    static const auto grid = [] {
        std::array<std::array<double, side_length>, 2> sides{{{1.0}, {1.0}}};
        for (int step = 1; step + 1 < side_length; ++step) {
            sides[1][step] = std::exp(1e-5 * std::pow(1.19, step - 1));
            sides[0][step] = 1.0 / sides[1][step];
        }
        sides[1].back() = infinite_ratio;
        return sides;
    }();
    return grid;
}

// Indices into Mismatch::masses().
struct Cell {
    std::uint8_t x;
    std::uint8_t y;
};

// For each side, all pairs of ratios whose product lies on it, the furthest from 1 first.
const std::array<std::vector<Cell>, 2>& cells_by_ratio() {
    static const auto order = [] {
        const auto product = [](Cell cell) {
            return ratios()[cell.x / side_length][cell.x % side_length] *
                   ratios()[cell.y / side_length][cell.y % side_length];
        };
        std::array<std::vector<Cell>, 2> sides;
        for (std::uint8_t x = 0; x < 2 * side_length; ++x) {
            for (std::uint8_t y = 0; y < 2 * side_length; ++y)
                sides[product({x, y}) < 1.0 ? 0 : 1].push_back({x, y});
        }
        std::ranges::sort(sides[0], std::less<>(), product);
        std::ranges::sort(sides[1], std::greater<>(), product);
        return sides;
    }();
    return order;
}

}  // namespace

Mismatch::Mismatch() : beyond_{std::vector<double>(side_length), std::vector<double>(side_length)} {}

void Mismatch::add(std::span<const double> planned, std::span<const double> exact) {
    std::array<std::array<Mass, side_length>, 2> bins{};  // between each ratio and the next one out
    const auto file = [&bins](Mass mass) {
        if (mass.planned == mass.exact) return;
        const int side = mass.planned > mass.exact ? 1 : 0;
        const double distance =
            side == 1 ? mass.planned / (mass.exact + 1e-300) : mass.exact / (mass.planned + 1e-300);
        const auto& upwards = ratios()[1];
        Mass& bin = bins[side][std::upper_bound(upwards.begin() + 1, upwards.end() - 1, distance) -
                               upwards.begin() - 1];
        bin = {bin.planned + mass.planned, bin.exact + mass.exact};
    };
    Mass outside{1.0, 1.0};
    for (std::size_t pixel = 0; pixel < planned.size(); ++pixel) {
        file({planned[pixel], exact[pixel]});
        outside = {outside.planned - planned[pixel], outside.exact - exact[pixel]};
    }
    // Any less is the rounding of the sums.
    if (std::max(outside.planned, outside.exact) > 1e-10)
        file({std::max(outside.planned, 0.0), std::max(outside.exact, 0.0)});

    for (const int side : {0, 1}) {
        Mass sum;
        for (int step = side_length - 2; step >= 0; --step) {
            sum = {sum.planned + bins[side][step].planned, sum.exact + bins[side][step].exact};
            const double excess = sum.planned - ratios()[side][step] * sum.exact;
            beyond_[side][step] = std::max(beyond_[side][step], side == 1 ? excess : -excess);
        }
    }
}

// Each side's sum is convex in the ratio. Joining its samples by straight lines overstates it, and the change
// of slope at each sample is the exact mass that has that ratio.
std::vector<Mass> Mismatch::masses() const {
    std::vector<Mass> result(2L * side_length);
    double at_one = 1.0;
    for (const int side : {0, 1}) {
        const auto& grid = ratios()[side];
        double further_out = 0.0;
        for (int step = side_length - 1; step > 0; --step) {
            const double slope =
                (beyond_[side][step - 1] - beyond_[side][step]) / std::abs(grid[step] - grid[step - 1]);
            result[side * side_length + step] = {grid[step] * (slope - further_out), slope - further_out};
            further_out = slope;
        }
        at_one -= further_out;
    }
    // Where the worst of several phases is kept on each side, the two can claim more than all the mass.
    result[0] = {std::max(at_one, 0.0), std::max(at_one, 0.0)};
    return result;
}

double error_bound(const Mismatch& x, const Mismatch& y, const Options& options) {
    const std::vector<Mass> across = x.masses();
    const std::vector<Mass> down = y.masses();
    WorstPicture worst(options);
    for (const std::vector<Cell>& side : cells_by_ratio()) {
        worst.darken();
        for (const Cell cell : side) {
            const Mass mass{across[cell.x].planned * down[cell.y].planned,
                            across[cell.x].exact * down[cell.y].exact};
            if (mass.planned + mass.exact > 1e-30) worst.light(mass);
        }
    }
    return worst.codes();
}

}  // namespace glblur::core
