#include "kernel/kernels.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "base/srgb.hpp"
#include "kernel/options.hpp"

namespace glblur::core {
namespace {

// Weights at distance 0, 1, 2 ... from the centre.
using HalfKernel = std::vector<double>;

// Miller's method: the ratios I_n / I_(n-1) are stable when taken inwards, and nothing overflows.
HalfKernel discrete_half(double variance, int reach) {
    HalfKernel half(reach + 1, 1.0);
    double ratio = 0.0;
    for (int n = 2 * reach; n >= 1; --n) {
        ratio = variance / (2.0 * n + variance * ratio);
        if (n <= reach) half[n] = ratio;
    }
    std::partial_sum(half.begin(), half.end(), half.begin(), std::multiplies<>());
    return half;
}

HalfKernel binomial_half(double variance, int reach) {
    const double half_row = std::round(2.0 * variance);
    HalfKernel half(std::min(reach, static_cast<int>(half_row)) + 1, 1.0);
    for (int n = 1; n < std::ssize(half); ++n) half[n] = half[n - 1] * (half_row - n + 1) / (half_row + n);
    return half;
}

// Reaches far enough that what is left out is lost in a double's rounding.
HalfKernel uncut_half(KernelShape shape, double sigma) {
    if (sigma * sigma == 0.0) return {1.0};
    const int reach = static_cast<int>(9.0 * sigma) + 12;
    if (shape == KernelShape::discrete) return discrete_half(sigma * sigma, reach);
    if (shape == KernelShape::binomial) return binomial_half(sigma * sigma, reach);
    const double unit = 1.0 / (sigma * std::numbers::sqrt2);
    HalfKernel half(reach + 1);
    for (int n = 0; n <= reach; ++n) {
        half[n] = shape == KernelShape::integrated ? std::erfc((n - 0.5) * unit) - std::erfc((n + 0.5) * unit)
                                                   : std::exp(-(n * unit) * (n * unit));
    }
    return half;
}

double total(const HalfKernel& half) {
    return 2.0 * std::accumulate(half.begin(), half.end(), 0.0) - half.front();
}

int radius_for_tail(const HalfKernel& half, double tail_mass) {
    double room = tail_mass * total(half) / 2.0;
    int radius = static_cast<int>(half.size()) - 1;
    while (radius > 0 && half[radius] <= room) room -= half[radius--];
    return radius;
}

// `along` runs from 0 at the centre to 1 just past the last tap.
double taper(Window window, double along) {
    const double cosine = std::cos(std::numbers::pi * along);
    switch (window) {
        case Window::hann: return 0.5 + 0.5 * cosine;
        case Window::hamming: return 0.54 + 0.46 * cosine;
        case Window::blackman: return 0.34 + 0.5 * cosine + 0.16 * cosine * cosine;
        case Window::none: break;
    }
    return 1.0;
}

Kernel cut_kernel(const Options& options, double sigma, double tail_mass) {
    HalfKernel half = uncut_half(options.kernel, sigma);
    // The small step keeps 3 x 0.1f x 10 from rounding up to 4.
    const int radius = options.radius ? *options.radius
                       : options.truncate
                           ? static_cast<int>(std::ceil(*options.truncate * sigma * (1 - 1e-6)))
                           : radius_for_tail(half, tail_mass);
    const double whole = total(half);
    const auto kept = std::min(std::ssize(half), std::ptrdiff_t{radius} + 1);
    Kernel kernel{.weights = std::vector<double>(2 * radius + 1),
                  .mass_cut_off = 2.0 * std::accumulate(half.begin() + kept, half.end(), 0.0) / whole};
    half.resize(radius + 1);
    if (options.window != Window::none) {
        for (int n = 0; n <= radius; ++n) half[n] *= taper(options.window, n / (radius + 1.0));
    }
    const double sum = total(half);
    for (int n = 0; n <= radius; ++n) kernel.weights[radius - n] = kernel.weights[radius + n] = half[n] / sum;
    return kernel;
}

}  // namespace

// At worst, all that is cut off is at the peak and all that is kept is black.
double allowed_tail_mass(const Options& options) {
    const double slope = options.space == Space::linear ? srgb_black_slope : 1.0;
    const double both_axes = planned_share * options.tolerance / (255.0 * slope * options.peak.value_or(1));
    // However loose the tolerance, the real sigma stays within 1% of the one asked for.
    constexpr double most = 0.001;
    return std::min(both_axes / 2.0, most);
}

double cut_in_sigmas(const Options& options) {
    // Fixed-point steps on the tail's asymptote, mass = 2 phi(cut) / cut, which errs on the wide side.
    const double mass = allowed_tail_mass(options) * std::sqrt(std::numbers::pi / 2.0);
    double cut = 4.0;
    for (int step = 0; step < 3; ++step) cut = std::sqrt(-2.0 * std::log(mass * cut));
    return cut;
}

Kernel planned_kernel(const Options& options, double sigma) {
    return cut_kernel(options, sigma, allowed_tail_mass(options));
}

Kernel exact_kernel(const Options& options, double sigma) {
    // A window is shaped by the support, so there the cut is a part of the kernel.
    return options.window == Window::none ? cut_kernel(options, sigma, 0.0) : planned_kernel(options, sigma);
}

std::vector<double> gaussian_weights(double sigma, int count) {
    std::vector<double> weights(count);
    const double centre = (count - 1) / 2.0;
    for (int n = 0; n <= centre; ++n) {
        const double distance = (n - centre) / sigma;
        weights[n] = weights[count - 1 - n] = std::exp(-0.5 * distance * distance);
    }
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights) weight /= sum;
    return weights;
}

std::vector<double> fold_weights(std::vector<double> weights, int length, Edge edge) {
    const int radius = static_cast<int>(weights.size() / 2);
    const int period = edge == Edge::wrap ? length : edge == Edge::mirror ? 2 * length : 0;
    const int kept = period > 0 ? period / 2 : length;
    if (radius <= kept) return weights;
    std::vector<double> folded(2 * kept + 1);
    folded[kept] = weights[radius];
    for (int n = 1; n <= radius; ++n) {
        const int distance = period > 0 ? std::min(n % period, period - n % period) : std::min(n, kept);
        folded[kept - distance] += weights[radius + n];
        folded[kept + distance] += weights[radius + n];
    }
    return folded;
}

}  // namespace glblur::core
