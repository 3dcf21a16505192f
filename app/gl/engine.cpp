#include "gl/engine.hpp"

#include <algorithm>

#include "plan/planner.hpp"

namespace glblur::gl {
namespace {

// A frame may have several blurs, and each keeps its plan.
constexpr std::size_t most_plans = 16;

Status context_lost() {
    return {Status::Code::context_lost,
            "the context that this Blur was made in is lost, or is not current; make it current, or make a "
            "new Blur"};
}

}  // namespace

Engine::Engine(Loader load) : gl_(std::move(load)) {
    if (!gl_.status) return;
    mark_.emplace(gl_);
    runner_.emplace(gl_);
    scratch_ = Framebuffer(gl_);
}

Engine::~Engine() {
    if (gl_.status && !mark_->is_current()) abandon();
}

void Engine::abandon() {
    gl_.is_gone = true;
    gl_.status = context_lost();
    plans_.clear();
    runner_.reset();
}

Result<core::Request> Engine::begin(const Call& call, const Extras& extras) {
    const bool may_ask = restores_state_ || !call.declares_formats() || !has_begun_;
    if (!may_ask) mark_->bind();
    if (may_ask && !mark_->bind_if_current()) return context_lost();
    const Result<Inspected> inspected = inspect(gl_, call, scratch_);
    if (!inspected) return inspected.status();
    bindings_ = {call.source, call.target, extras, inspected->buffers,
                 may_ask ? gl_.is_clip_space_flipped() : bindings_.is_clip_space_flipped};
    has_begun_ = true;
    return inspected->request;
}

Status Engine::plan_and_load(const Call& call, const Extras& extras, const core::Plan* own_plan) {
    Result<core::Request> begun = begin(call, extras);
    if (!begun) return begun.status();
    core::Request& request = *begun;
    const auto known =
        own_plan != nullptr ? plans_.end() : std::ranges::find_if(plans_, [&request](const Remembered& plan) {
            return plan.request == request;
        });
    if (known != plans_.end()) {
        plans_.splice(plans_.begin(), plans_, known);
    } else {
        Result<core::Plan> plan =
            own_plan != nullptr ? core::fit_to_ends(*own_plan, request) : core::make_plan(request);
        Result<LoadedPlan> loaded = plan ? runner_->load(std::move(*plan)) : plan.status();
        if (!loaded) return loaded.status();
        // The caller's list lasts only for the call.
        if (auto* cards = std::get_if<core::Cards>(&request.effect)) *cards = core::Cards(cards->copy());
        plans_.push_front({own_plan != nullptr ? std::nullopt : std::optional(request), std::move(*loaded)});
        if (plans_.size() > most_plans) plans_.pop_back();
    }
    return runner_->allocate(plans_.front().loaded);
}

Status Engine::apply(const Call& call, const core::Plan* own_plan) {
    const Result<Extras> extras = extras_of(gl_, call);
    if (!extras) return extras.status();
    const StateGuard guard(gl_, restores_state_, *extras);
    Status status = plan_and_load(call, *extras, own_plan);
    if (status) runner_->draw(plans_.front().loaded, bindings_);
    return status;
}

Result<const core::Plan*> Engine::load(const Call& call) {
    const Result<Extras> extras = extras_of(gl_, call);
    if (!extras) return extras.status();
    const StateGuard guard(gl_, restores_state_, *extras);
    if (Status status = plan_and_load(call, *extras, nullptr); !status) return status;
    return &plans_.front().loaded.plan;
}

GLuint Engine::draw(const core::Slice& slice) {
    const StateGuard guard(gl_, restores_state_, bindings_.extras);
    mark_->bind();
    return runner_->draw(plans_.front().loaded, bindings_, slice);
}

Status Engine::warm_up(const Call& call, float largest_sigma) {
    const Result<Extras> extras = extras_of(gl_, call);
    if (Status status = core::first_failure(
            {extras.status(), core::check_range("largest_sigma", largest_sigma, 0, max_sigma)});
        !status)
        return status;
    const StateGuard guard(gl_, restores_state_, *extras);
    const Result<core::Request> request = begin(call, *extras);
    if (!request) return request.status();
    Result<std::vector<core::Plan>> plans = core::plans_up_to(*request, largest_sigma);
    return plans ? runner_->warm_up(std::move(*plans), bindings_) : plans.status();
}

}  // namespace glblur::gl
