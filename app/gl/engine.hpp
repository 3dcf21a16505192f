// One call from end to end: check, plan, fit to the formats, draw. Blur is its public face; the viewer and
// the benchmark use it directly, to watch the passes and to bring plans of their own.
#pragma once

#include <functional>
#include <optional>

#include "core/planner.hpp"
#include "gl/runner.hpp"

namespace glblur::gl {

// A highlight ten stops above white stays round.
inline constexpr float default_float_peak = 1024.0f;

using Planner = std::function<Result<core::Plan>(const core::Request&)>;

struct Call {
    Source source{};
    Target target{};
    Options options{};
    Planner planner{};  // the plain blur's, if empty
    GLuint mask = 0;
    Observer* observer = nullptr;
    Progress* progress = nullptr;
};

class Engine {
public:
    explicit Engine(Loader load);
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;

    Status run(const Call& call);
    Status warm_up(const Call& call);

    // make_plan, but free while the request stays the same.
    Result<core::Plan> plain_plan(const core::Request& request);

    [[nodiscard]] const Context& context() const { return gl_; }
    void set_restores_state(bool restores) { restores_state_ = restores; }

private:
    [[nodiscard]] Status check(const Call& call) const;
    [[nodiscard]] Result<Ends> inspect(const Call& call) const;
    Result<Job> job_for(const Call& call, const Ends& ends, Options options);

    Context gl_;
    std::optional<Runner> runner_;
    Framebuffer scratch_;
    bool restores_state_ = true;
    core::Request last_request_;
    core::Plan last_plan_;
};

}  // namespace glblur::gl

namespace glblur {

struct Blur::Implementation : gl::Engine {
    using Engine::Engine;
};

}  // namespace glblur
