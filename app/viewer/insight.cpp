#include "viewer/insight.hpp"

#include <algorithm>

#include "plan/analysis/response.hpp"

namespace glblur::viewer {
namespace {

Insight study(const Options& options, core::Size frame) {
    Insight insight{options, frame};
    const Result<Kernel> kernel = make_kernel(options);
    if (!kernel) return insight;
    insight.kernel = insight.response = *kernel;
    if (const Result<Analysis> analysis = analyze(options, frame[0], frame[1])) insight.analysis = *analysis;

    Options unbounded = options;
    unbounded.edge_y = unbounded.edge = Edge::clamp;
    unbounded.angle = 0.0f;
    const int radius = std::max(kernel->radius(), static_cast<int>(5.0f * options.sigma)) + 2;
    const Result<core::Plan> plan =
        core::make_plan({.options = unbounded, .frame = {2 * radius + 1, 2 * radius + 1}, .portable = true});
    if (!plan) return insight;
    // A pyramid's response leans a little to one side or the other, by its phase.
    const std::vector<double> weights = core::line_response(*plan, 0, radius);
    insight.response.weights = weights;
    for (std::size_t n = 0; n < weights.size(); ++n)
        insight.response.weights[n] = (weights[n] + weights[weights.size() - 1 - n]) / 2.0;
    return insight;
}

}  // namespace

const Insight& InsightSource::update(const Options& options, core::Size frame) {
    if (std::optional<Insight> finished = worker_.poll()) latest_ = std::move(*finished);
    if (!is_busy() && (latest_.options != options || latest_.frame != frame))
        worker_.start([options, frame] { return study(options, frame); });
    return latest_;
}

}  // namespace glblur::viewer
