// The variance-matched pyramid: picks a recipe for each axis, and builds the passes.
#include <algorithm>
#include <cmath>

#include "kernel/kernels.hpp"
#include "plan/analysis/analysis.hpp"
#include "plan/methods/methods.hpp"

namespace glblur::core {
namespace {

bool repeats(Edge edge) {
    return edge == Edge::mirror || edge == Edge::wrap;
}

// The rows of the loosest tolerance that is no looser than the one asked for.
std::span<const TableRow> rows_within(double tolerance) {
    const std::span<const TableRow> table = recipe_table();
    const auto end = std::ranges::upper_bound(table, static_cast<float>(tolerance), {}, &TableRow::tolerance);
    if (end == table.begin()) return {};
    return {std::ranges::lower_bound(table, (end - 1)->tolerance, {}, &TableRow::tolerance), end};
}

bool is_uneven(const TableRow& row) {
    return row.y.fetches > 0;
}

const TableRow* find_uneven(std::span<const TableRow> rows, double sigma) {
    const auto found = std::ranges::find_if(rows, [sigma](const TableRow& row) {
        return is_uneven(row) && row.from_sigma <= sigma && sigma < row.to_sigma;
    });
    return found == rows.end() ? nullptr : &*found;
}

// The deepest recipe that `sigma` has reached. Past its own row a recipe only gets more accurate, provided
// that its Gaussian grows with sigma.
std::optional<Recipe> find_recipe(std::span<const TableRow> rows, const Request& request, double sigma) {
    const TableRow* best = nullptr;
    for (const TableRow& row : rows) {
        const auto passes =
            2 + std::ranges::count_if(row.x.filters, [](Filter f) { return f != Filter::none; });
        const bool may_serve = !is_uneven(row) && passes <= request.max_passes &&
                               (passes > 2 || request.options.method == Method::automatic);
        if (may_serve && row.from_sigma <= sigma) best = &row;
    }
    if (best == nullptr) return std::nullopt;
    Recipe recipe = best->x;
    if (sigma >= best->to_sigma || request.options.peak.value_or(1) > 1.0f) {
        Options in_light = request.options;
        in_light.space = Space::linear;
        const double texels = (cut_in_sigmas(in_light) + 0.1) * remaining_sigma(recipe, sigma);
        recipe.fetches = std::max(recipe.fetches, static_cast<int>(std::ceil(texels)));
    }
    return recipe;
}

// Dividing by the coverage takes two fetches. Where the last level is fine beside sigma, the quotient is
// smooth enough to be enlarged, so that level can do it at a fraction of the cost.
void divide_early(Plan& plan, const Request& request) {
    Pass& last = plan.passes.back();
    if (!last.divides_by_coverage || last.shader != Shader::resample || last.fetches() != 3) return;
    Pass& level = plan.passes[last.input.image];
    const double least_sigma_texels = 8.0 / std::sqrt(std::min(request.options.tolerance, 1.0f));
    for (const int axis : axes) {
        if (request.sigma(axis) < least_sigma_texels * level.grid[axis].unit) return;
    }
    std::swap(last.divides_by_coverage, level.divides_by_coverage);
}

std::optional<Plan> plan_from_table(const Request& request, std::array<double, 2> sigmas, double tolerance) {
    const std::span<const TableRow> rows = rows_within(tolerance);
    const bool round = sigmas[0] == sigmas[1] && request.options.peak.value_or(1) == 1.0f;
    if (const TableRow* row = round && request.max_passes > 5 ? find_uneven(rows, sigmas[0]) : nullptr) {
        return build_stages(request,
                            schedule({make_ladder(row->x, sigmas[0]), make_ladder(row->y, sigmas[1])}));
    }
    std::array<Ladder, 2> ladders;
    bool has_recipe = false;
    for (const int axis : axes) {
        if (const std::optional<Recipe> recipe = find_recipe(rows, request, sigmas[axis])) {
            ladders[axis] = make_ladder(*recipe, sigmas[axis]);
            has_recipe = true;
        } else {
            // A tighter cut than usual: the other axis's error may lie in the same place.
            Options tighter = request.options;
            tighter.tolerance /= 2.0f;
            const double sigma = has_chosen_kernel(tighter) ? request.sigma(axis) : sigmas[axis];
            ladders[axis].gaussian.taps =
                planned_kernel(has_chosen_kernel(tighter) ? request.options : tighter, sigma).paired_taps();
        }
    }
    if (!has_recipe) return std::nullopt;
    return build_stages(request, schedule(std::move(ladders)));
}

}  // namespace

// The slowest wave of a repeating image is damped by exp(-2 pi^2 (sigma / period)^2): 1e-7 at 0.9.
double saturated_sigma(double sigma, int length, Edge edge) {
    if (!repeats(edge)) return sigma;
    return std::min(sigma, 0.9 * length * (edge == Edge::mirror ? 2 : 1));
}

// A copy that lands between texels is blurred by up to a quarter of a squared texel, which must be
// nothing beside sigma squared. The frame must also be long enough that only two copies ever overlap.
double widest_tiling_unit(const Options& options, double sigma, int length) {
    if (!repeats(options.edge)) return 0.0;
    const double least_sigma_texels = 12.0 / std::sqrt(std::min(options.tolerance, 1.0f));
    constexpr double least_length_texels = 8.0;
    return std::min(sigma / least_sigma_texels, length / least_length_texels);
}

Plan build_stages(const Request& request, std::vector<Stage> stages) {
    // The last stage after which each axis is still fine enough to be tiled.
    std::array<int, 2> tile_after{-1, -1};
    for (const int axis : axes) {
        if (request.portable) break;
        const double sigma = saturated_sigma(request.sigma(axis), request.frame[axis], request.options.edge);
        const double widest = widest_tiling_unit(request.options, sigma, request.frame[axis]);
        double unit = 1.0;
        for (int index = 0; index < std::ssize(stages); ++index) {
            const Step& step = stages[index].steps[axis];
            unit *= step.scale;
            // Copies that land on whole texels are exact, so they need only be worth a pass.
            const bool lands_exactly = widest > 0.0 && std::fmod(request.frame[axis], unit) == 0.0 &&
                                       6.0 * unit <= sigma && 8.0 * unit <= request.frame[axis];
            if ((unit > widest && !lands_exactly) || (step.scale <= 1.0 && step.taps.size() > 1) ||
                step.scale < 1.0)
                break;
            if (step.scale > 1.0) tile_after[axis] = index;
        }
        stages.front().steps[axis].tiled_later = tile_after[axis] >= 0;
    }

    PlanBuilder builder(request.frame, request.options.edge);
    int image = source_image;
    for (int index = 0; index < std::ssize(stages); ++index) {
        image = builder.add(stages[index].label, image, std::move(stages[index].steps));
        if (tile_after[0] != index && tile_after[1] != index) continue;
        Steps tiling;
        for (const int axis : axes)
            tiling[axis].phase = tile_after[axis] == index ? Phase::tiled : Phase::fixed;
        image = builder.add("tile", image, std::move(tiling));
    }
    Plan plan = std::move(builder).finish();
    divide_early(plan, request);
    return plan;
}

std::optional<Plan> plan_pyramid(const Request& request) {
    const Options& options = request.options;
    std::array<double, 2> sigmas{};
    for (const int axis : axes) {
        sigmas[axis] = has_chosen_kernel(options) ? exact_kernel(options, request.sigma(axis)).sigma()
                                                  : request.sigma(axis);
        if (!request.portable)
            sigmas[axis] = saturated_sigma(sigmas[axis], request.frame[axis], options.edge);
    }
    // Renormalizing keeps a quarter of the kernel in a corner, where its errors no longer average out.
    // And two recipes that each meet the tolerance on both axes may miss it together.
    const bool needs_margin = options.edge == Edge::renormalize || sigmas[0] != sigmas[1];
    const double tolerance = options.tolerance * (needs_margin ? 0.7 : 1.0);
    if (!has_chosen_kernel(options)) return plan_from_table(request, sigmas, tolerance);

    // The table knows only the Gaussian. Against any other kernel, each candidate has to be measured.
    for (const double share : {1.0, 0.5, 0.25}) {
        std::optional<Plan> plan = plan_from_table(request, sigmas, tolerance * share);
        if (!plan || analyze_plan(*plan, options).error_bound <= planned_share * options.tolerance)
            return plan;
    }
    return std::nullopt;
}

}  // namespace glblur::core
