// Searches for the cheapest recipe at each sigma and tolerance, and prints app/plan/methods/recipe_table.inc.
// Run it after changing a filter or the cost model; the planner's tests prove what it prints.
#include <algorithm>
#include <cmath>
#include <future>
#include <iostream>
#include <map>
#include <tuple>

#include "base/text.hpp"
#include "kernel/kernels.hpp"
#include "plan/analysis/error_bound.hpp"
#include "plan/analysis/response.hpp"
#include "plan/methods/methods.hpp"

namespace {

using namespace glblur;
using namespace glblur::core;
using enum Filter;
using Chain = std::vector<Filter>;

// From here mirror and wrap may add a tiling pass, which needs a share of the tolerance, and a small level.
constexpr double tiled_sigma = 24.0;

struct Candidate {
    Recipe x;
    Recipe y;
    double unit = 1.0;  // of the coarsest level
    double cost = 0.0;
    // The last error found with an uncut Gaussian. No recipe's error falls faster than sigma^-8.
    double known_sigma = 1.0;
    double known_error = 0.0;
};

double factor(const Chain& chain) {
    double product = 1.0;
    for (const Filter filter : chain) product *= filter_info(filter).step.scale;
    return product;
}

// All chains that take one filter from each of the first few lists.
std::vector<Chain> chains(const std::vector<Chain>& choices) {
    std::vector<Chain> all{{}};
    for (std::size_t index = 0; index < all.size(); ++index) {
        if (all[index].size() == choices.size()) continue;
        for (const Filter next : choices[all[index].size()]) {
            all.push_back(all[index]);
            all.back().push_back(next);
        }
    }
    return all;
}

std::vector<Candidate> all_candidates(bool uneven) {
    const Chain firsts{box2, tent2, smooth2, smoother2, box4, stair4, trapezoid4, tent4, smooth4, box8};
    const auto downs = chains({firsts, {tent2, smooth2, tent4, smooth4}, {tent2, tent4, smooth4}});
    const auto ups =
        chains({{up2, up4, up8, up16, up2_smooth, up2_bell12, up2_bell13, up2_bell14, up2_bell16},
                {up2, up4, up2_smooth, up4_smooth, up2_bell12},
                {up2, up2_smooth}});
    std::vector<Candidate> candidates;
    for (const Chain& down : downs) {
        for (const Chain& up : ups) {
            const double unit = 1.0 / factor(up);
            if (up.empty() || unit > 64 || (unit != factor(down) && !(down.empty() && unit == 2))) continue;
            Recipe recipe;
            std::copy(up.rbegin(), up.rend(), std::copy(down.begin(), down.end(), recipe.filters.begin()));
            if (!uneven) candidates.push_back({recipe, recipe, unit});
            if (uneven && unit == 2) candidates.push_back({recipe, {}, unit});
            for (const Filter other : firsts) {
                if (!uneven || down.empty() || other <= down[0] || factor({other}) != factor({down[0]}))
                    continue;
                candidates.push_back({recipe, recipe, unit});
                candidates.back().y.filters[0] = other;
            }
        }
    }
    if (!uneven) candidates.push_back({});
    // Each can be split too, unless its Gaussian halves the image.
    for (std::size_t index = candidates.size(); index-- > 0;) {
        Candidate split = candidates[index];
        split.x.is_split = split.y.is_split = true;
        if (factor({split.x.filters.begin(), split.x.filters.end()}) == 1.0) candidates.push_back(split);
    }
    std::erase_if(candidates, [](const Candidate& candidate) { return candidate.x == Recipe{}; });
    return candidates;
}

Mismatch mismatch_of(const Recipe& recipe, double sigma, int most_phases) {
    const int length = (static_cast<int>(14 * sigma) / 64 + 2) * 64;
    const Ladder other{.gaussian = {.taps = {{-0.5, 0.5}, {0.5, 0.5}}}};
    const Plan plan = build_stages({.frame = {length, 1}}, schedule({make_ladder(recipe, sigma), other}));
    const std::vector<double> exact = exact_kernel({}, sigma).weights;
    // The second half of the phases mirrors the first.
    const int phases = phase_count(plan, 0) / 2 + 1;
    Mismatch mismatch;
    for (int phase = 0; phase < phases; phase += std::max(1, (phases - 1) / most_phases)) {
        const int pixel = length / 2 + phase;
        mismatch.add(line_response(plan, 0, pixel), line_response(exact, length, Edge::clamp, pixel));
    }
    return mismatch;
}

double error_of(const Candidate& candidate, double sigma, int most_phases = 64) {
    const Mismatch x = mismatch_of(candidate.x, sigma, most_phases);
    const Mismatch y = candidate.y == candidate.x ? x : mismatch_of(candidate.y, sigma, most_phases);
    return std::max(error_bound(x, y, Space::linear), error_bound(x, y, Space::encoded));
}

double modelled_cost(const Candidate& candidate, double sigma) {
    return estimated_cost(schedule({make_ladder(candidate.x, sigma), make_ladder(candidate.y, sigma)}));
}

Candidate with_cut(Candidate candidate, double sigma, double cut) {
    for (Recipe* recipe : {&candidate.x, &candidate.y}) {
        const double centre = recipe->is_split ? -0.5 : recipe->filters[0] == none ? 0.5 : 0.0;
        recipe->fetches =
            std::max(2, static_cast<int>(std::ceil(cut * remaining_sigma(*recipe, sigma) + centre)));
    }
    candidate.cost = modelled_cost(candidate, sigma);
    return candidate;
}

class Tuner {
public:
    Tuner(float tolerance, bool uneven)
        : options_{.tolerance = tolerance}, candidates_(all_candidates(uneven)) {}

    // A recipe for sigmas from `low` to `high` that costs less than `ceiling`.
    std::optional<Candidate> choose(double low, double high, double ceiling) {
        if (current_ && (current_->cost >= ceiling || error_of(*current_, high) > budget(*current_, high)))
            current_.reset();
        // A change must gain 2%, which keeps the table short.
        if (std::optional<Candidate> better = search(low, high, current_ ? current_->cost / 1.02 : ceiling)) {
            const Candidate lasting = with_cut(*better, 1.4 * high, cut_in_sigmas(options_));
            current_ = lasting.cost < std::min(1.01 * better->cost, ceiling) && holds(lasting, low, high)
                           ? lasting
                           : *better;
        }
        return current_;
    }

private:
    // At the default tolerance, levels leave room for rounding, so that 8-bit output stays within one code.
    // A plain cut needs none: it errs near black, where half floats are exact.
    [[nodiscard]] double budget(const Candidate& candidate, double sigma) const {
        const bool needs_room = sigma > tiled_sigma || (options_.tolerance == 1.0f && candidate.unit > 1.0);
        return options_.tolerance * (needs_room ? planned_share : 0.9995);
    }

    [[nodiscard]] bool holds(const Candidate& candidate, double low, double high) const {
        const double most = budget(candidate, high);
        return error_of(candidate, high, 2) <= most && error_of(candidate, high) <= most &&
               error_of(candidate, low) <= most;
    }

    std::optional<Candidate> search(double low, double high, double ceiling) {
        const double shortest = cut_in_sigmas(options_) - 0.6;
        std::multimap<double, Candidate*> by_cost;
        for (Candidate& candidate : candidates_) {
            const double level_sigma =
                std::min(remaining_sigma(candidate.x, low), remaining_sigma(candidate.y, low));
            if (high > tiled_sigma && factor({candidate.x.filters[0]}) < 4.0) continue;
            if (level_sigma < (candidate.x.is_split ? 1.2 : 0.7) ||
                (low / candidate.unit > 10 && candidate.unit < 64))
                continue;
            if (candidate.known_error * std::pow(candidate.known_sigma / low, 8) > budget(candidate, high))
                continue;
            by_cost.emplace(with_cut(candidate, high, shortest).cost, &candidate);
        }
        std::optional<Candidate> best;
        for (const auto& [least_cost, candidate] : by_cost) {
            if (least_cost >= ceiling) break;
            candidate->known_sigma = low;
            candidate->known_error = error_of(with_cut(*candidate, low, 6.0), low, 2);
            if (candidate->known_error > budget(*candidate, high)) continue;
            double tried_cost = 0.0;
            for (int step = 0; step < 15; ++step) {
                const Candidate cut = with_cut(*candidate, high, shortest + 0.1 * step);
                if (cut.cost >= ceiling) break;
                if (cut.cost == std::exchange(tried_cost, cut.cost) || !holds(cut, low, high)) continue;
                best = cut;
                ceiling = cut.cost;
            }
        }
        return best;
    }

    Options options_;
    std::vector<Candidate> candidates_;
    std::optional<Candidate> current_;
};

// Denser at small sigmas, where the costs are highest. Powers of two, and 3, begin a step.
std::vector<float> sigma_steps() {
    std::vector<float> steps{3.0f, 1001.0f};
    // So that the round sigmas, which are asked for most, need not pay for the step above them.
    for (const float round : {2.0f, 3.0f, 4.0f, 8.0f, 16.0f}) steps.push_back(round + 0.0001f);
    for (int octave = 0; octave < 10; ++octave) {
        const int count = octave < 3 ? 36 : octave < 6 ? 16 : 8;
        for (int step = 0; step < count; ++step) {
            steps.push_back(std::stof(significant(std::exp2(octave + 1.0 * step / count), 3)));
        }
    }
    std::sort(steps.begin(), steps.end());
    steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
    return steps;
}

std::string recipe_text(const Recipe& recipe) {
    std::string names;
    for (const Filter filter : recipe.filters) {
        if (filter != none) names += cat(names.empty() ? "" : ", ", filter_info(filter).name);
    }
    return cat("{{", names, "}, ", recipe.fetches, recipe.is_split ? ", true}" : "}");
}

std::string tune(float tolerance) {
    const std::vector<float> steps = sigma_steps();
    std::array<Tuner, 2> tuners{Tuner(tolerance, false), Tuner(tolerance, true)};
    std::array<std::vector<TableRow>, 2> rows;
    for (std::size_t step = 0; step + 1 < steps.size(); ++step) {
        const float low = steps[step];
        const float high = steps[step + 1];
        Ladder full_size;
        full_size.gaussian.taps = planned_kernel({.tolerance = tolerance}, high).paired_taps();
        double ceiling = estimated_cost(schedule({full_size, full_size}));
        for (const int uneven : {0, 1}) {
            const std::optional<Candidate> choice = tuners[uneven].choose(low, high, ceiling);
            if (!choice) continue;
            ceiling = choice->cost / 1.04;
            const TableRow row{tolerance, low, high, choice->x, uneven == 1 ? choice->y : Recipe{}};
            std::vector<TableRow>& list = rows[uneven];
            if (!list.empty() && list.back().to_sigma == low && list.back().x == row.x &&
                list.back().y == row.y) {
                list.back().to_sigma = high;
            } else {
                list.push_back(row);
            }
        }
    }
    const auto literal = [](float value) { return cat(value, value == std::floor(value) ? "" : "f"); };
    std::string text;
    for (const auto& list : rows) {
        for (const TableRow& row : list) {
            text +=
                cat("{", literal(row.tolerance), ", ", literal(row.from_sigma), ", ", literal(row.to_sigma),
                    ", ", recipe_text(row.x), row.y.fetches > 0 ? ", " + recipe_text(row.y) : "", "},\n");
        }
    }
    return text;
}

}  // namespace

int main() {
    std::vector<std::future<std::string>> tiers;
    for (const float tolerance : {0.01f, 0.05f, 0.1f, 0.25f, 0.5f, 0.7f, 1.0f, 2.0f, 4.0f, 8.0f}) {
        tiers.push_back(std::async(std::launch::async, tune, tolerance));
    }
    std::cout << "// Made by tests/tools/tune_recipes.cpp; do not edit.\n"
                 "// {tolerance, from sigma, to sigma, {{filters}, fetches of the Gaussian[, is split]}[, "
                 "the same for y]}\n";
    for (auto& tier : tiers) std::cout << '\n' << tier.get();
}
