// Convolution by Fourier transform, one axis at a time, in overlapping blocks ("overlap-save").
//
//     frame:   |<-- useful -->|<-- useful -->|
//     blocks:  |r|<-- useful -->|r| |r|<-- useful -->|r|      each a power of two long
//
// The kernel's spectrum is real, so red + i green and blue + i alpha go through as two complex signals.
#include <algorithm>
#include <bit>

#include "kernel/fourier.hpp"
#include "kernel/kernels.hpp"
#include "plan/methods/methods.hpp"

namespace glblur::core {
namespace {

// Includes the 1 / length of the inverse transform.
std::vector<float> spectrum(const std::vector<double>& weights, int length) {
    const int radius = static_cast<int>(weights.size() / 2);
    std::vector<std::complex<double>> signal(length);
    for (int n = -radius; n <= radius; ++n) signal[(n + length) % length] = weights[n + radius];
    std::vector<float> values;
    values.reserve(length);
    fourier_transform(signal);
    for (const std::complex<double>& value : signal)
        values.push_back(static_cast<float>(value.real() / length));
    return values;
}

// The block length that makes the fewest texels times stages.
int block_length(int length, int radius) {
    const auto cost = [&](int block) {
        const int useful = block - 2 * radius;
        const int blocks = (length + useful - 1) / useful;
        return 1.0 * blocks * block * (std::bit_width(static_cast<unsigned>(block)) + 2);
    };
    int best = static_cast<int>(std::bit_ceil(2U * radius + 2U));
    for (int block = 2 * best; block / 2 < length + 2 * radius; block *= 2) {
        if (cost(block) < cost(best)) best = block;
    }
    return best;
}

void add_axis(Plan& plan, int axis, const std::vector<double>& weights, Edge edge) {
    const int radius = static_cast<int>(weights.size() / 2);
    const int block = block_length(plan.frame[axis], radius);
    const int useful = block - 2 * radius;
    Size padded = plan.frame;
    padded[axis] = (plan.frame[axis] + useful - 1) / useful * block;

    const auto add = [&](const char* label, const char* variant, int fetches,
                         std::array<int, 4> stage) -> Pass& {
        Pass pass{.shader = Shader::fft,
                  .label = label,
                  .size = padded,
                  .is_borderless = true,
                  .direction = axis,
                  .own_fetches = fetches,
                  .macros = {variant}};
        pass.input.image = static_cast<int>(plan.passes.size()) - 1;
        pass.uniforms.push_back({"stage", {}});
        std::ranges::transform(stage, pass.uniforms.back().value.begin(),
                               [](int n) { return static_cast<float>(n); });
        return plan.passes.emplace_back(std::move(pass));
    };
    const auto add_transform = [&](const char* label, int sign) {
        for (int done = 1; done < block;) {
            const int radix = block / done >= 4 ? 4 : 2;
            add(label, radix == 4 ? "RADIX_4" : "RADIX_2", radix, {block, done, sign, 0});
            done *= radix;
        }
    };

    Axis& read = add("pad", "PAD", 1, {block, useful, radius, 0}).input.axis[axis];
    read.taps = single_taps(weights);
    read.edge = edge == Edge::renormalize ? Edge::transparent : edge;
    add_transform("transform", -1);
    add("multiply", "MULTIPLY", 2, {block, 0, 0, 0}).table = spectrum(weights, block);
    add_transform("transform back", 1);
    add("crop", "CROP", 1, {block, useful, radius, 0}).size = plan.frame;
}

}  // namespace

Result<Plan> plan_fft(const Request& request) {
    Plan plan{.frame = request.frame, .storage = Storage::full_float};
    for (const int axis : axes) {
        const std::vector<double> weights = full_size_weights(request, axis);
        if (weights.size() > 1) add_axis(plan, axis, weights, request.edge(axis));
        plan.renormalizes[axis] = request.edge(axis) == Edge::renormalize;
    }
    if (plan.passes.empty()) return plan_linear(request);
    plan.passes.back().divides_by_coverage = has_edge(request.options, Edge::renormalize);
    return plan;
}

}  // namespace glblur::core
