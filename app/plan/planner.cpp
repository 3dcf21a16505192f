#include "plan/planner.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/kernels.hpp"
#include "plan/effects/effects.hpp"
#include "plan/methods/methods.hpp"

namespace glblur::core {
namespace {

// On a frame of a few pixels, a pyramid's borders cost more than its levels save.
bool full_size_is_cheaper(const Request& request, const Plan& pyramid) {
    if (request.portable) return false;
    const double cut = cut_in_sigmas(request.options);
    double fetches = 0.0;
    for (const int axis : axes)
        fetches += std::min<double>(std::round(cut * request.sigma(axis)), request.frame[axis]) + 1;
    return fetches < pyramid.fetches_per_pixel();
}

Result<Plan> plan_by_method(const Request& request) {
    switch (request.options.method) {
        case Method::separable: return plan_separable(request);
        case Method::naive: return plan_naive(request);
        case Method::box: return plan_box(request);
        case Method::fft: return plan_fft(request);
        case Method::kawase: return plan_kawase(request);
        case Method::reference:
            return Status{Status::Code::unsupported,
                          "method reference runs on the CPU and has no passes; use auto or reference_blur()"};
        case Method::linear: break;
        case Method::automatic:
        case Method::pyramid:
            std::optional<Plan> pyramid = plan_pyramid(request);
            if (pyramid &&
                (request.options.method == Method::pyramid || !full_size_is_cheaper(request, *pyramid))) {
                return std::move(*pyramid);
            }
    }
    return plan_linear(request);
}

bool needs_full_floats(const Request& request, const Plan& plan) {
    // Half floats round by up to a tenth of a code in each pass.
    if (request.options.tolerance < 0.5f) return true;
    constexpr float largest_half_float = 65504.0f;
    if (request.options.peak.value_or(1) > largest_half_float) return true;
    // When most of the kernel misses the frame, values are tiny until they are divided by the coverage.
    return plan.divides_by_coverage() &&
           (request.sigma(0) > request.frame[0] || request.sigma(1) > request.frame[1]);
}

}  // namespace

Result<Plan> plan_effect(const Request& request, std::monostate /*none*/) {
    const bool blurs = request.sigma(0) > 0.0 || request.sigma(1) > 0.0;
    Result<Plan> plan =
        blurs || request.options.method == Method::reference ? plan_by_method(request) : plan_linear(request);
    if (plan && needs_full_floats(request, *plan)) plan->storage = Storage::full_float;
    return plan;
}

Result<Plan> make_plan(const Request& request) {
    Status status = first_failure(
        {glblur::validate(request.options), validate(request.effect),
         check_size("the frame", request.frame[0], request.frame[1], Status::Code::invalid_source)});
    if (!status) return status;
    Request filled = request;
    if (!request.options.peak && request.ends && request.ends->source.format.is_float)
        filled.options.peak = default_float_peak;
    Result<Plan> plan =
        std::visit([&filled](const auto& effect) { return plan_effect(filled, effect); }, request.effect);
    return plan ? fit_to_ends(std::move(*plan), request) : plan;
}

}  // namespace glblur::core
