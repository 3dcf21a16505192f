#include "gl/engine.hpp"

#include <algorithm>
#include <cmath>

#include "core/options.hpp"

namespace glblur::gl {
namespace {

// Sigmas that between them meet every plan: a fine sweep, and both sides of each change of recipe.
std::vector<float> telling_sigmas(float narrow_over_wide) {
    std::vector<float> sigmas{0.0f, max_sigma};
    for (int step = 1; step < 1800; ++step)
        sigmas.push_back(max_sigma * std::pow(0.995f, static_cast<float>(step)));
    for (const core::TableRow& row : core::recipe_table()) {
        for (const float start : {row.from_sigma, row.from_sigma / narrow_over_wide}) {
            if (start < max_sigma) sigmas.insert(sigmas.end(), {start * 0.999999f, start * 1.000001f});
        }
    }
    std::ranges::sort(sigmas);
    sigmas.erase(std::unique(sigmas.begin(), sigmas.end()), sigmas.end());
    return sigmas;
}

}  // namespace

Engine::Engine(Loader load) : gl_(std::move(load)) {
    if (!gl_.status) return;
    runner_.emplace(gl_);
    scratch_ = Framebuffer(gl_);
}

Status Engine::check(const Call& call) const {
    return core::first_failure({
        gl_.status,
        validate(call.options),
        core::check_size("the source", call.source.width, call.source.height, Status::Code::invalid_source),
        core::check_size("the target", call.target.width, call.target.height, Status::Code::invalid_target),
    });
}

Result<Ends> Engine::inspect(const Call& call) const {
    const Result<Format> source = inspect_source(gl_, call.source, scratch_);
    if (!source) return source.status();
    const Result<Format> target = inspect_target(gl_, call.target);
    if (!target) return target.status();
    if (call.mask != 0) {
        if (Status status = bind_host_texture(gl_, "the mask", call.mask); !status) return status;
        if (call.mask == target->texture) {
            return Status{Status::Code::invalid_target,
                          "the target draws to the mask texture; give it another"};
        }
    }
    return Ends{call.source, call.target, *source, *target, call.mask};
}

Result<core::Plan> Engine::plain_plan(const core::Request& request) {
    if (last_plan_.passes.empty() || request.options != last_request_.options ||
        request.frame != last_request_.frame) {
        Result<core::Plan> plan = core::make_plan(request);
        if (!plan) return plan;
        last_plan_ = std::move(*plan);
        last_request_ = request;
    }
    return last_plan_;
}

Result<Job> Engine::job_for(const Call& call, const Ends& ends, Options options) {
    if (!options.peak && ends.source_format.is_float) options.peak = default_float_peak;
    const core::Request request{.options = options, .frame = {call.source.width, call.source.height}};
    Result<core::Plan> plan = call.planner ? call.planner(request) : plain_plan(request);
    if (!plan) return plan.status();
    return make_job(gl_, ends, options, std::move(*plan));
}

Status Engine::run(const Call& call) {
    if (Status status = check(call); !status || !runner_) return status;
    const StateGuard guard(gl_, restores_state_);
    const Result<Ends> ends = inspect(call);
    if (!ends) return ends.status();
    const Result<Job> job = job_for(call, *ends, call.options);
    return job ? runner_->run(*job, call.observer, call.progress) : job.status();
}

Status Engine::warm_up(const Call& call) {
    if (Status status = check(call); !status || !runner_) return status;
    const StateGuard guard(gl_, restores_state_);
    const Result<Ends> ends = inspect(call);
    if (!ends) return ends.status();
    if (const Result<Job> job = job_for(call, *ends, call.options); !job) return job.status();

    // The two sigmas keep their proportion.
    const float wide = std::max(call.options.sigma, core::vertical_sigma(call.options));
    const float x_share = wide > 0.0f ? call.options.sigma / wide : 1.0f;
    const float y_share = wide > 0.0f ? core::vertical_sigma(call.options) / wide : 1.0f;
    std::vector<float> sigmas = telling_sigmas(std::min(x_share, y_share));
    sigmas.push_back(wide);
    return runner_->warm_up([&]() -> std::optional<Job> {
        while (!sigmas.empty()) {
            Options options = call.options;
            options.sigma = sigmas.back() * x_share;
            options.sigma_y = sigmas.back() * y_share;
            sigmas.pop_back();
            // A sigma that the method refuses needs nothing.
            if (Result<Job> job = job_for(call, *ends, options)) return std::move(*job);
        }
        return std::nullopt;
    });
}

}  // namespace glblur::gl
