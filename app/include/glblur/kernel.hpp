// Gaussian kernels and filter design. Frequencies are in cycles a sample.
#pragma once

#include <cstddef>
#include <vector>

#include "glblur/options.hpp"

namespace glblur {

// One texture fetch. A fractional offset reads two texels through the bilinear filter.
struct Tap {
    double offset = 0.0;  // in texels
    double weight = 0.0;

    bool operator==(const Tap&) const = default;
};

struct Kernel {
    std::vector<double> weights{1.0};  // 2 radius + 1 of them, summing to 1
    double mass_cut_off = 0.0;         // the share of the uncut kernel that lies beyond the radius

    [[nodiscard]] int radius() const { return static_cast<int>(weights.size() / 2); }
    // radius + 1 fetches, left to right. A GPU places each only to 1/256 of a texel, which loses a tiny
    // weight that is paired with a large one. So these are unsafe below sigma 0.6, where they err by up to 12
    // codes, for tolerances below 1, and near highlights. There, fetch each weight alone, as Blur does.
    [[nodiscard]] std::vector<Tap> paired_taps() const;
    [[nodiscard]] std::vector<double> matrix() const;  // the outer product, row by row
    [[nodiscard]] double sigma() const;                // the real one, from the weights
    [[nodiscard]] double full_width_at_half_maximum() const;
    [[nodiscard]] double frequency_response(double frequency) const;
    [[nodiscard]] std::vector<double> step_response() const;  // from -radius to radius; the step is at 0
};

// The 1-D kernel for options.sigma, with the shape, support and window that the options ask for.
Result<Kernel> make_kernel(const Options& options);

// The Gaussian's spectrum is a Gaussian too, of this sigma: 1 / (2 pi sigma).
double frequency_sigma(double sigma, double sample_rate = 1.0);

// Where the response falls to 1 / attenuation: 2 for half amplitude, sqrt(2) for half power.
double cutoff_frequency(double sigma, double attenuation, double sample_rate = 1.0);
double sigma_from_cutoff(double frequency, double attenuation, double sample_rate = 1.0);

// The textbook length, 6 sigma - 1 rounded up to odd. Too short for linear light; see docs/how-it-works.md.
int six_sigma_taps(double sigma);

// What other tools mean by their "radius".
enum class RadiusConvention {
    css_blur,    // filter: blur(r)
    box_shadow,  // CSS box-shadow and canvas shadowBlur
    skia,        // Skia, Android and Flutter shadows
    opencv,      // GaussianBlur's ksize, when its sigma is 0
};

double sigma_from_radius(RadiusConvention convention, double radius);

// A Gaussian for a stream of samples. It cannot see the future, so its output lags by delay() samples.
class CausalGaussian {
public:
    explicit CausalGaussian(double sigma);  // in samples; held to 0 to 1000

    // Takes a sample and returns the smoothed stream. The first sample stands in for all before it.
    double push(double sample);
    [[nodiscard]] int delay() const { return static_cast<int>(weights_.size() / 2); }

private:
    std::vector<double> weights_;
    std::vector<double> history_;
    std::size_t oldest_ = 0;
};

}  // namespace glblur
