#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "glblur/kernel.hpp"
#include "kernel/kernels.hpp"

namespace glblur {

Result<Kernel> make_kernel(const Options& options) {
    if (Status status = validate(options); !status) return status;
    return core::planned_kernel(options, options.sigma);
}

std::vector<Tap> Kernel::paired_taps() const {
    return core::pair_weights(weights);
}

std::vector<double> Kernel::matrix() const {
    std::vector<double> products;
    products.reserve(weights.size() * weights.size());
    for (const double row : weights) {
        for (const double column : weights) products.push_back(row * column);
    }
    return products;
}

double Kernel::sigma() const {
    double variance = 0.0;
    for (const Tap& tap : core::single_taps(weights)) variance += tap.weight * tap.offset * tap.offset;
    return std::sqrt(variance);
}

double Kernel::full_width_at_half_maximum() const {
    const auto at = [this](int distance) {
        return distance <= radius() ? weights[radius() + distance] : 0.0;
    };
    const double half = at(0) / 2.0;
    int inside = 0;
    while (at(inside + 1) > half) ++inside;
    return 2.0 * (inside + (at(inside) - half) / (at(inside) - at(inside + 1)));
}

double Kernel::frequency_response(double frequency) const {
    double response = weights[radius()];
    for (int n = 1; n <= radius(); ++n) {
        response += 2.0 * weights[radius() + n] * std::cos(2.0 * std::numbers::pi * frequency * n);
    }
    return response;
}

std::vector<double> Kernel::step_response() const {
    std::vector<double> step(weights.size());
    std::partial_sum(weights.begin(), weights.end(), step.begin());
    return step;
}

double frequency_sigma(double sigma, double sample_rate) {
    return sample_rate / (2.0 * std::numbers::pi * sigma);
}

double cutoff_frequency(double sigma, double attenuation, double sample_rate) {
    return std::sqrt(2.0 * std::log(attenuation)) * frequency_sigma(sigma, sample_rate);
}

// Sigma and the cut-off have a constant product, so the formula is its own inverse.
double sigma_from_cutoff(double frequency, double attenuation, double sample_rate) {
    return cutoff_frequency(frequency, attenuation, sample_rate);
}

int six_sigma_taps(double sigma) {
    return std::max(1, static_cast<int>(std::ceil(6.0 * sigma - 1.0))) | 1;
}

double sigma_from_radius(RadiusConvention convention, double radius) {
    // Every one of these tools takes a radius of 0 as no blur. A negative one stays out of range.
    if (radius <= 0.0) return radius;
    switch (convention) {
        case RadiusConvention::box_shadow: return radius / 2.0;
        case RadiusConvention::skia: return 0.57735 * radius + 0.5;
        case RadiusConvention::opencv: return 0.15 * radius + 0.35;
        case RadiusConvention::css_blur: break;
    }
    return radius;
}

// A plot or a control loop wants a short delay more than it wants the tails, hence three sigmas.
CausalGaussian::CausalGaussian(double sigma)
    : weights_(
          core::planned_kernel({.truncate = 3.0f}, sigma > 0.0 ? std::min<double>(sigma, max_sigma) : 0.0)
              .weights) {}

double CausalGaussian::push(double sample) {
    if (history_.empty()) history_.assign(weights_.size(), sample);
    history_[oldest_] = sample;
    oldest_ = (oldest_ + 1) % history_.size();
    double sum = 0.0;
    for (std::size_t n = 0; n < weights_.size(); ++n) {
        sum += weights_[n] * history_[(oldest_ + n) % history_.size()];
    }
    return sum;
}

}  // namespace glblur
