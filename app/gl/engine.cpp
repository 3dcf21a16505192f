#include "gl/engine.hpp"

#include <algorithm>
#include <cmath>

#include "plan/methods/recipe.hpp"
#include "plan/planner.hpp"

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

// While the request stays the same, so does its plan.
Status Engine::plan_and_load(const Call& call, const core::Plan* own_plan) {
    const Result<core::Request> request = inspect(gl_, call, scratch_);
    if (!request) return request.status();
    if (own_plan != nullptr || loaded_request_ != *request) {
        Result<LoadedPlan> loaded = runner_->load(own_plan != nullptr ? core::fit_to_ends(*own_plan, *request)
                                                                      : core::make_plan(*request));
        if (!loaded) return loaded.status();
        loaded_ = std::move(*loaded);
        loaded_request_ = own_plan != nullptr ? std::nullopt : std::optional(*request);
    }
    return runner_->allocate(loaded_);
}

Status Engine::apply(const Call& call, const core::Plan* own_plan) {
    if (!gl_.status) return gl_.status;
    const StateGuard guard(gl_, restores_state_);
    Status status = plan_and_load(call, own_plan);
    if (status) runner_->draw(loaded_, call);
    return status;
}

Result<const core::Plan*> Engine::load(const Call& call) {
    if (!gl_.status) return gl_.status;
    const StateGuard guard(gl_, restores_state_);
    if (Status status = plan_and_load(call, nullptr); !status) return status;
    return &loaded_.plan;
}

GLuint Engine::draw(const Call& call, const core::Slice& slice) {
    const StateGuard guard(gl_, restores_state_);
    return runner_->draw(loaded_, call, slice);
}

Status Engine::warm_up(const Call& call) {
    if (!gl_.status) return gl_.status;
    const StateGuard guard(gl_, restores_state_);
    if (Status status = plan_and_load(call, nullptr); !status) return status;

    // The two sigmas keep their proportion.
    core::Request request = *loaded_request_;
    const float wide = std::max(call.options.sigma, core::vertical_sigma(call.options));
    const float x_share = wide > 0.0f ? call.options.sigma / wide : 1.0f;
    const float y_share = wide > 0.0f ? core::vertical_sigma(call.options) / wide : 1.0f;
    std::vector<core::Plan> plans{loaded_.plan};
    for (const float sigma : telling_sigmas(std::min(x_share, y_share))) {
        request.options.sigma = sigma * x_share;
        request.options.sigma_y = sigma * y_share;
        // A sigma that the method refuses needs nothing.
        if (Result<core::Plan> plan = core::make_plan(request)) plans.push_back(std::move(*plan));
    }
    return runner_->warm_up(std::move(plans), call);
}

}  // namespace glblur::gl
