// The render loop: draws a plan's passes, ping-ponging through the pool's framebuffers.
#pragma once

#include "gl/inspect.hpp"
#include "gl/loaded_plan.hpp"
#include "gl/pool.hpp"
#include "gl/state_guard.hpp"
#include "plan/slices.hpp"

namespace glblur::gl {

// The host's objects in one call.
struct Bindings {
    Source source{};
    Target target{};
    Extras extras{};
    TargetBuffers buffers{};
    bool is_clip_space_flipped = false;
};

// All of these expect the state that StateGuard sets, and a vertex array.
class Runner {
public:
    explicit Runner(const Context& gl);

    Result<LoadedPlan> load(core::Plan plan);
    // Before drawing, because other frames may have taken the plan's textures meanwhile.
    Status allocate(const LoadedPlan& loaded);
    // Draws every pass, or one slice, and returns the framebuffer last drawn to.
    GLuint draw(const LoadedPlan& loaded, const Bindings& host, std::optional<core::Slice> slice = {});

    // Compiles and allocates for all the plans, which share one frame size, and changes no pixel.
    Status warm_up(std::vector<core::Plan> plans, const Bindings& host);

private:
    // What is known to be set since the guard was, so that it is not set again.
    struct Known {
        const PassProgram* program = nullptr;
        GLuint input_sampler = 0;
        bool encodes_srgb = false;
        bool scissors = false;
        GLuint mask = 0;
        std::optional<GLuint> framebuffer{};
        Rect viewport{};
    };

    void require_textures(const LoadedPlan& loaded, bool keep);
    void begin(const LoadedPlan& loaded);
    std::array<float, 8> bind_read(const LoadedPlan& loaded, const Bindings& host, int index,
                                   TextureUnit unit);
    GLuint bind_output(const LoadedPlan& loaded, const Bindings& host, int index);
    void set_up(const LoadedPlan& loaded, const Bindings& host, int index, PassProgram& program);
    void discard(const LoadedPlan& loaded, const Bindings& host, const core::Slice& slice) const;
    void fill(std::optional<core::Region> region);
    void draw_around_covered(const LoadedPlan& loaded, const Bindings& host, const core::Slice& slice);
    void draw_coats(const core::Cover& cover, const core::Region& region, PassProgram& program);
    GLuint draw_slice(const LoadedPlan& loaded, const Bindings& host, core::Slice slice);

    const Context& gl_;
    Pool pool_;
    Programs programs_;
    Table table_;
    std::map<Sampling, Sampler> samplers_;
    Known known_;
};

}  // namespace glblur::gl
