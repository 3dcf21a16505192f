// One call from top to bottom: inspect, plan, load, draw. Blur is its public face; the program also takes
// these steps apart, to bring a plan of its own or to watch one being drawn.
#pragma once

#include "gl/runner.hpp"

namespace glblur::gl {

class Engine {
public:
    explicit Engine(Loader load);
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;

    // With `own_plan`, draws that in place of the planner's.
    Status apply(const Call& call, const core::Plan* own_plan = nullptr);
    Status warm_up(const Call& call);

    // The same in steps. load() returns the plan, which lasts until the next call is loaded. draw() returns
    // the framebuffer in whose corner the pass's image lies.
    Result<const core::Plan*> load(const Call& call);
    GLuint draw(const Call& call, const core::Slice& slice);

    [[nodiscard]] const Context& context() const { return gl_; }
    void set_restores_state(bool restores) { restores_state_ = restores; }

private:
    Status plan_and_load(const Call& call, const core::Plan* own_plan);

    Context gl_;
    std::optional<Runner> runner_;
    Framebuffer scratch_;
    bool restores_state_ = true;
    std::optional<core::Request> loaded_request_;
    LoadedPlan loaded_;
};

}  // namespace glblur::gl
