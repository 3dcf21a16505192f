// A pyramid by rule, for tolerances and peaks past those of the table. Each level takes the cheapest pair of
// filters that is accurate enough there, and the last resort is exact: Gaussians, one fetch to a texel. Their
// aliasing is the same share of every weight, however far out, and no fetch depends on the filter's
// precision.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "kernel/kernels.hpp"
#include "kernel/worst_picture.hpp"
#include "plan/methods/methods.hpp"

namespace glblur::core {
namespace {

// Sampling between two Gaussians of variances a and b aliases by 2 exp(-2 pi^2 ab / (a + b)). With three
// Gaussians at least this wide, in texels of the finer level, that is a tenth of the tolerance on both axes.
double least_bell_sigma(double tolerance) {
    constexpr double codes_of_all_aliases = 255.0 * 2.0 * 6.0;
    return std::sqrt(3.0 * std::log(codes_of_all_aliases / (0.1 * tolerance))) / std::numbers::pi;
}

// Offsets are from a point `past` beyond a texel's centre.
std::vector<Tap> bell_taps(double sigma, double cut, double past) {
    std::vector<Tap> taps;
    double sum = 0.0;
    for (int texel = static_cast<int>(std::floor(past - cut * sigma + 0.5)); texel - past < cut * sigma + 0.5;
         ++texel) {
        taps.push_back({texel - past, std::exp(-0.5 * std::pow((texel - past) / sigma, 2))});
        sum += taps.back().weight;
    }
    for (Tap& tap : taps) tap.weight /= sum;
    return taps;
}

}  // namespace

std::optional<Ladder> exact_ladder(const Request& request, double sigma) {
    Options options = request.for_cutting();
    const double tolerance = std::min(options.tolerance, 1.0f);
    const double gain = highlight_gain(held_peak(request.options));
    options.peak = static_cast<float>(held_peak(options));
    options.space = Space::linear;
    options.tolerance /= 8.0f;
    const double cut = cut_in_sigmas(options);
    const double bell_sigma = least_bell_sigma(tolerance);

    Ladder ladder;
    double variance = sigma * sigma;
    int unit = 1;
    for (; unit < 64; unit *= 2) {
        // In codes: the tents alias, by the cube of this, and the smooth pair is too flat on top.
        const double coarseness = std::sqrt(gain) * unit / sigma;
        const bool takes_tents = 56.0 * std::pow(coarseness, 3) <= 0.15 * tolerance;
        const bool takes_bells = !takes_tents && 24.0 * std::pow(coarseness, 4) > 0.25 * tolerance;
        const FilterInfo& down = filter_info(takes_tents ? Filter::tent2 : Filter::smooth2);
        const FilterInfo& up = filter_info(takes_tents ? Filter::up2 : Filter::up2_smooth);
        const double added = takes_bells ? 2.0 * bell_sigma * bell_sigma : down.variance + 4.0 * up.variance;
        // Past a sixteenth of the size, four more passes cost more than a long Gaussian does.
        if (variance / (unit * unit) < added + bell_sigma * bell_sigma || (takes_bells && unit >= 16)) break;
        variance -= added * unit * unit;
        ladder.down.push_back(takes_bells ? Step{.scale = 2.0, .taps = bell_taps(bell_sigma, cut, 0.5)}
                                          : down.step);
        ladder.up.insert(ladder.up.begin(), takes_bells ? Step{.scale = 0.5,
                                                               .taps = bell_taps(bell_sigma / 2.0, cut, 0.25),
                                                               .phase = Phase::mirrored}
                                                        : up.step);
    }
    if (unit == 1) return std::nullopt;
    ladder.gaussian.taps = bell_taps(std::sqrt(variance) / unit, cut, 0.0);
    return ladder;
}

}  // namespace glblur::core
