// A recipe is one axis of a pyramid: the filters on the way down and up, and the length of the Gaussian
// between them. recipe_table.inc says which recipe serves which sigma and tolerance.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "plan/builder.hpp"

namespace glblur::core {

// The number is the factor by which the filter shrinks or enlarges. See recipe.cpp for their weights.
enum class Filter : std::uint8_t {
    none,
    box2,
    tent2,
    smooth2,
    smoother2,
    box4,
    stair4,
    trapezoid4,
    tent4,
    smooth4,
    box8,
    up2,
    up4,
    up8,
    up16,
    up2_smooth,
    up4_smooth,
    up2_bell12,
    up2_bell13,
    up2_bell14,
    up2_bell16,
    count,
};

struct FilterInfo {
    const char* name = "";
    Step step{};
    double variance = 0.0;  // what it adds, in squared texels of its input
};

const FilterInfo& filter_info(Filter filter);

struct Recipe {
    std::array<Filter, 6> filters{};  // in the order they run; none at all for a full-size axis
    int fetches = 0;                  // of the Gaussian
    bool is_split = false;            // see Ladder::split_from

    bool operator==(const Recipe&) const = default;
};

struct TableRow {
    float tolerance;
    float from_sigma;
    float to_sigma;
    Recipe x;
    Recipe y{};  // only where a round blur gains by treating its axes differently
};

std::span<const TableRow> recipe_table();

// One axis of a pyramid, as steps.
struct Ladder {
    std::vector<Step> down{};
    Step gaussian{};
    std::vector<Step> up{};
    // A bilinear fetch filters both axes, and a line of taps uses only one. Moved sideways by half a texel,
    // the other axis's pass applies the factor [1 1] / 2 of these weights for nothing, and `gaussian` is
    // the rest: 2n + 1 texels from n fetches, not n + 1.
    std::vector<double> split_from{};
};

// What is left for the Gaussian once the filters' own blur is taken off, in texels of its input; or 0.
double remaining_sigma(const Recipe& recipe, double sigma_source_px);

Ladder make_ladder(const Recipe& recipe, double sigma_source_px);

struct Stage {
    const char* label;
    Steps steps;
};

// Merges the two axes into passes. The steps of both share a pass wherever that is cheaper.
std::vector<Stage> schedule(std::array<Ladder, 2> ladders);

// The model that "cheapest" refers to, in fetches for each pixel of the frame.
double estimated_cost(std::span<const Stage> stages);

}  // namespace glblur::core
