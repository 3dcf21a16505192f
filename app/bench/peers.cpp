#include "bench/peers.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/kernels.hpp"

namespace glblur::bench {
namespace {

using core::PlanBuilder;
using core::Step;

int add_gaussian(PlanBuilder& builder, int image, double sigma_texels, float cut) {
    const Step step{.taps = core::planned_kernel({.truncate = cut}, sigma_texels).paired_taps()};
    return builder.add("vertical", builder.add("horizontal", image, core::along(0, step)),
                       core::along(1, step));
}

}  // namespace

core::Plan plan_skia_style(const core::Request& request) {
    constexpr double widest_sigma = 4.0;
    const double shrink = std::max(request.sigma(0) / widest_sigma, 1.0);
    PlanBuilder builder(request);
    int image = core::source_image;
    for (int level = 0; std::ldexp(1.0, level) < shrink; ++level) {
        const Step step{.scale = std::min(std::ldexp(shrink, -level), 2.0)};
        image = builder.add("shrink", image, {step, step});
    }
    image = add_gaussian(builder, image, request.sigma(0) / shrink, 3.0f);
    if (shrink > 1.0)
        builder.add("enlarge", image, {Step{.scale = 1.0 / shrink}, Step{.scale = 1.0 / shrink}});
    return std::move(builder).finish();
}

core::Plan plan_smol_style(const core::Request& request) {
    constexpr double halving_sigma = 6.0;
    int halvings = 0;
    while (std::ldexp(request.sigma(0), -halvings) >= halving_sigma) ++halvings;
    PlanBuilder builder(request);
    int image = core::source_image;
    for (int left = halvings; left > 0; left -= 2) {
        const Step& step = core::filter_info(left > 1 ? core::Filter::box4 : core::Filter::box2).step;
        image = builder.add("shrink", image, {step, step});
    }

    // In squared texels of the small image.
    const double unit = std::ldexp(1.0, halvings);
    const double box_variance = (1.0 - 1.0 / (unit * unit)) / 12.0;
    const double enlarging_variance = halvings > 1 ? 1.0 / 3.0 : halvings == 1 ? 3.0 / 16.0 : 0.0;
    image = add_gaussian(builder, image,
                         std::sqrt(std::pow(request.sigma(0) / unit, 2) - box_variance - enlarging_variance),
                         4.0f);
    Step enlarge{.scale = 1.0 / unit};
    if (halvings > 1)
        enlarge = {.scale = 1.0 / unit, .taps = {{-1.25, 0.5}, {1.25, 0.5}}, .phase = core::Phase::cubic};
    if (halvings > 0) builder.add("enlarge", image, {enlarge, enlarge});
    return std::move(builder).finish();
}

core::Plan plan_nine_taps(const core::Request& request) {
    const Kernel kernel =
        core::planned_kernel({.kernel = KernelShape::binomial, .radius = 4}, std::sqrt(3.0));
    PlanBuilder builder(request);
    int image = core::source_image;
    for (const int axis : core::axes)
        image = builder.add_full_size(core::direction_label(axis), image,
                                      core::along(axis, {.taps = core::single_taps(kernel.weights)}));
    return std::move(builder).finish();
}

}  // namespace glblur::bench
