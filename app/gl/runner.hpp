// The render loop: draws a job's passes, ping-ponging through the pool's framebuffers.
#pragma once

#include "gl/pool.hpp"
#include "gl/programs.hpp"
#include "gl/state_guard.hpp"
#include "gl/table.hpp"

namespace glblur::gl {

// Is told of each draw. It may change bindings, but not the switches.
class Observer {
public:
    virtual ~Observer() = default;
    virtual void before_pass(const Job& job, int index) = 0;
    // The pass's image lies in the corner of `framebuffer`.
    virtual void after_pass(const Job& job, int index, GLuint framebuffer) = 0;
};

// Lets a slow job be drawn a few rows at a time, over many identical calls.
struct Progress {
    double fetch_budget = 0.0;  // for one call; at least one row is drawn
    int pass = 0;
    int row = 0;
    double share_done = 0.0;

    [[nodiscard]] bool is_done() const { return share_done >= 1.0; }
};

// All of these expect the state that StateGuard sets.
class Runner {
public:
    explicit Runner(const Context& gl);

    Status run(const Job& job, Observer* observer, Progress* progress);

    // Compiles and allocates for all the jobs, which share one frame size, and changes no pixel.
    Status warm_up(const std::function<std::optional<Job>()>& next_job);

private:
    // One program for each pass, and then the one for draw_around_covered() if that is needed.
    Result<std::vector<PassProgram*>> require(const Job& job);
    void bind_read(const Job& job, const core::Read& read, TextureUnit unit, PassProgram& program,
                   bool is_filtered);
    void set_taps(const core::Pass& pass, PassProgram& program) const;
    GLuint set_up(const Job& job, int index, PassProgram& program, const TableContents& table);
    void draw(const core::Region& region) const;
    void draw_around_covered(const Job& job, const core::Region& region, PassProgram& covered_program,
                             const TableContents& table);
    void begin(const Job& job, const TableContents& table);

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
