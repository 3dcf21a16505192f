// The render loop: draws a plan's passes, ping-ponging through the pool's framebuffers.
#pragma once

#include "gl/inspect.hpp"
#include "gl/pool.hpp"
#include "gl/programs.hpp"
#include "gl/state_guard.hpp"
#include "gl/table.hpp"
#include "plan/slices.hpp"

namespace glblur::gl {

// A plan, with all that drawing it needs worked out.
struct LoadedPlan {
    core::Plan plan{};
    std::vector<core::Slot> slots{};
    std::vector<PassProgram*> programs{};  // one for each pass, then any for draw_around_covered()
    TableContents table{};
};

// All of these expect the state that StateGuard sets. Of a call they use only the host's objects.
class Runner {
public:
    explicit Runner(const Context& gl);

    // Compiles what is new. A failure to plan passes through.
    Result<LoadedPlan> load(Result<core::Plan> plan);
    // Before drawing, because other frames may have taken the plan's textures meanwhile.
    Status allocate(const LoadedPlan& loaded);
    // Draws every pass, or one slice, and returns the framebuffer last drawn to.
    GLuint draw(const LoadedPlan& loaded, const Call& call, std::optional<core::Slice> slice = {});

    // Compiles and allocates for all the plans, which share one frame size, and changes no pixel.
    Status warm_up(std::vector<core::Plan> plans, const Call& call);

private:
    Result<LoadedPlan> compile(core::Plan plan);
    void require_textures(const LoadedPlan& loaded, bool keep);
    void begin(const LoadedPlan& loaded, const Call& call);
    void bind_read(const LoadedPlan& loaded, const Call& call, const core::Read& read, TextureUnit unit,
                   PassProgram& program, bool is_filtered);
    void set_taps(const core::Pass& pass, PassProgram& program) const;
    GLuint set_up(const LoadedPlan& loaded, const Call& call, int program_index);
    void fill(const core::Region& region) const;
    void draw_around_covered(const LoadedPlan& loaded, const Call& call, const core::Region& region);
    GLuint draw_slice(const LoadedPlan& loaded, const Call& call, core::Slice slice);

    const Context& gl_;
    Pool pool_;
    Programs programs_;
    Table table_;
    VertexArray no_vertices_;
    std::array<std::array<Sampler, 3>, 3> samplers_;  // by the wrap modes of x and y
    Sampler nearest_;
    bool is_flipped_ = false;
};

}  // namespace glblur::gl
