#include "gl/runner.hpp"

#include <algorithm>
#include <cmath>

namespace glblur::gl {
namespace {

using core::axes;
using core::Pass;
using core::Region;
using core::Shader;

constexpr std::array<GLint, 3> wrap_modes{GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT, GL_REPEAT};

int wrap_mode_of(const core::Axis& axis) {
    if (axis.phase == core::Phase::tiled) return 0;
    return axis.edge == Edge::mirror ? 1 : axis.edge == Edge::wrap ? 2 : 0;
}

bool reads_one_texel(const core::Axis& axis) {
    return axis.taps.size() == 1 && axis.scale == 1.0 && axis.origin == 0.0;
}

Sampler make_sampler(const Context& gl, GLint filter, GLint wrap_x, GLint wrap_y) {
    Sampler sampler(gl);
    gl.SamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, filter);
    gl.SamplerParameteri(sampler, GL_TEXTURE_MAG_FILTER, filter);
    gl.SamplerParameteri(sampler, GL_TEXTURE_WRAP_S, wrap_x);
    gl.SamplerParameteri(sampler, GL_TEXTURE_WRAP_T, wrap_y);
    return sampler;
}

void set_vector(const Context& gl, GLint location, double x, double y, double z, double w) {
    gl.Uniform4f(location, static_cast<float>(x), static_cast<float>(y), static_cast<float>(z),
                 static_cast<float>(w));
}

// An image that shares a larger texture gets a guard row and column. A fetch at its last texel gives them
// a weight of about 0, and 0 times a stale NaN is NaN.
bool has_guard(const Job& job, int index) {
    return !job.plan.is_last(index) && !job.slots[index].is_exact();
}

Region region_of(const Job& job, int index) {
    const Pass& pass = job.plan.passes[index];
    Region region = pass.scissor.value_or(Region{{{0, pass.size[0]}, {0, pass.size[1]}}});
    if (!has_guard(job, index)) return region;
    for (const int axis : axes) region[axis].end += region[axis].end == pass.size[axis] ? 1 : 0;
    return region;
}

// In fetches; writing a texel costs about one.
double row_cost(const Job& job, int index) {
    const core::Range row = region_of(job, index)[0];
    return (job.plan.passes[index].fetches() + 1.0) * std::max(row.end - row.first, 1);
}

double share_done(const Job& job, const Progress& progress) {
    double done = 0.0;
    double all = 0.0;
    for (int index = 0; index < std::ssize(job.plan.passes); ++index) {
        const core::Range rows = region_of(job, index)[1];
        const int count = std::max(rows.end - rows.first, 1);
        all += row_cost(job, index) * count;
        done += row_cost(job, index) * (index < progress.pass    ? count
                                        : index == progress.pass ? progress.row
                                                                 : 0);
    }
    return done / all;
}

class DebugGroup {
public:
    DebugGroup(const Context& gl, const char* name) : gl_(gl) {
        if (gl_.KHR_debug != 0) gl_.PushDebugGroup(GL_DEBUG_SOURCE_THIRD_PARTY, 0, -1, name);
    }
    DebugGroup(const DebugGroup&) = delete;
    DebugGroup& operator=(const DebugGroup&) = delete;
    ~DebugGroup() {
        if (gl_.KHR_debug != 0) gl_.PopDebugGroup();
    }

private:
    const Context& gl_;
};

}  // namespace

Runner::Runner(const Context& gl)
    : gl_(gl),
      pool_(gl),
      programs_(gl),
      table_(gl),
      no_vertices_(gl),
      nearest_(make_sampler(gl, GL_NEAREST, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_EDGE)) {
    for (std::size_t x = 0; x < wrap_modes.size(); ++x) {
        for (std::size_t y = 0; y < wrap_modes.size(); ++y) {
            samplers_[x][y] = make_sampler(gl, GL_LINEAR, wrap_modes[x], wrap_modes[y]);
        }
    }
}

Result<std::vector<PassProgram*>> Runner::require(const Job& job) {
    std::vector<PassProgram*> programs;
    for (int index = 0; index < std::ssize(job.plan.passes); ++index) {
        const Result<PassProgram*> program = programs_.get(variant_of(job, index));
        if (!program) return program.status();
        programs.push_back(*program);
        if (!job.plan.is_last(index))
            pool_.require(job.slots[index], job.storage, job.plan.passes[index].size);
    }
    if (job.plan.passes.back().divides_by_coverage) {
        const Result<PassProgram*> program =
            programs_.get(variant_of(job, static_cast<int>(programs.size()) - 1, true));
        if (!program) return program.status();
        programs.push_back(*program);
    }
    return programs;
}

void Runner::begin(const Job& job, const TableContents& table) {
    is_flipped_ = gl_.is_clip_space_flipped();
    gl_.BindVertexArray(no_vertices_);
    gl_.Enable(GL_SCISSOR_TEST);
    if (!table.entries.empty()) {
        gl_.ActiveTexture(GL_TEXTURE0 + table_unit);
        table_.upload(table.entries);
        gl_.BindSampler(table_unit, nearest_);
    }
    if (job.ends.mask != 0) {
        gl_.ActiveTexture(GL_TEXTURE0 + mask_unit);
        gl_.BindTexture(GL_TEXTURE_2D, job.ends.mask);
        gl_.BindSampler(mask_unit, samplers_[0][0]);
    }
}

void Runner::bind_read(const Job& job, const core::Read& read, TextureUnit unit, PassProgram& program,
                       bool is_filtered) {
    const Canvas* canvas =
        read.image == core::source_image ? nullptr : &pool_.canvas(job.slots[read.image], job.storage);
    const auto& [x, y] = read.axis;
    gl_.ActiveTexture(GL_TEXTURE0 + unit);
    gl_.BindTexture(GL_TEXTURE_2D, canvas != nullptr ? canvas->texture : job.ends.source.texture);
    // Even with a weight of 0, a NaN next door would spoil a filtered fetch.
    is_filtered = is_filtered && !(canvas == nullptr && std::ranges::all_of(read.axis, reads_one_texel));
    gl_.BindSampler(unit, is_filtered ? samplers_[wrap_mode_of(x)][wrap_mode_of(y)] : nearest_);

    const core::Size& size = job.plan.size_of(read.image);
    const core::Size& texture_size = canvas != nullptr ? canvas->size : size;
    const bool is_main = unit == image_unit;
    set_vector(gl_, program.location(is_main ? "placement" : "second_placement"), x.scale, y.scale, x.origin,
               y.origin);
    set_vector(gl_, program.location(is_main ? "input_extent" : "second_extent"), size[0], size[1],
               1.0 / texture_size[0], 1.0 / texture_size[1]);
}

void Runner::set_taps(const Pass& pass, PassProgram& program) const {
    const auto& [x, y] = pass.input.axis;
    if (pass.shader == Shader::tile) {
        set_vector(gl_, program.location("frame"), x.tile_start, y.tile_start, x.tile_length, y.tile_length);
    }
    const core::Size counts = uniform_tap_counts(pass);
    if (counts[0] == 0) {
        gl_.Uniform2i(program.location("tap_counts"), static_cast<GLint>(x.taps.size()),
                      static_cast<GLint>(y.taps.size()));
    }
    for (const int axis : axes) {
        if (counts[axis] == 0 || has_built_in_taps(pass, axis)) continue;
        std::vector<float> values(counts[axis] - pass.input.axis[axis].taps.size());  // half of the padding
        for (const Tap& tap : pass.input.axis[axis].taps) {
            values.insert(values.end(), {static_cast<float>(tap.offset), static_cast<float>(tap.weight)});
        }
        values.resize(2 * static_cast<std::size_t>(counts[axis]));
        gl_.Uniform2fv(program.location(axis == 0 ? "taps_x" : "taps_y"), counts[axis], values.data());
    }
}

GLuint Runner::set_up(const Job& job, int index, PassProgram& program, const TableContents& table) {
    const Pass& pass = job.plan.passes[index];
    const bool last = job.plan.is_last(index);
    const GLuint framebuffer =
        last ? job.ends.target.framebuffer : pool_.canvas(job.slots[index], job.storage).framebuffer;
    gl_.BindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    if (!gl_.is_es) (last && job.conversion.hardware_encodes ? gl_.Enable : gl_.Disable)(GL_FRAMEBUFFER_SRGB);

    program.use();
    // The same for every slice and scissor, so that they all interpolate alike.
    const int guard = has_guard(job, index) ? 1 : 0;
    const core::Size viewport{std::min(pass.size[0] + guard, gl_.max_texture_size),
                              std::min(pass.size[1] + guard, gl_.max_texture_size)};
    gl_.Viewport(0, 0, viewport[0], viewport[1]);
    gl_.Uniform3f(program.location("viewport"), static_cast<float>(viewport[0]),
                  static_cast<float>(viewport[1]), is_flipped_ ? -1.0f : 1.0f);
    bind_read(job, pass.input, image_unit, program,
              pass.shader != Shader::prepare && pass.shader != Shader::fft);
    if (pass.second) bind_read(job, *pass.second, second_unit, program, true);
    set_taps(pass, program);
    for (const core::Uniform& uniform : pass.uniforms)
        gl_.Uniform4fv(program.location(uniform.name), 1, uniform.value.data());
    if (!table.entries.empty())
        gl_.Uniform4iv(program.location("table_starts"), 1, table.starts[index].data());
    if (last && job.conversion.dithers) {
        const auto steps = [&job](int channel) {
            const int bits = job.ends.target_format.bits[channel];
            return std::ldexp(1.0, bits > 0 ? bits : 8) - 1.0;
        };
        set_vector(gl_, program.location("dither_steps"), steps(0), steps(1), steps(2), steps(3));
    }
    return framebuffer;
}

void Runner::draw(const Region& region) const {
    const auto& [x, y] = region;
    gl_.Scissor(x.first, y.first, x.end - x.first, y.end - y.first);
    gl_.DrawArrays(GL_TRIANGLES, 0, 3);
}

// Only near the border is there anything to divide by, so the middle is drawn by a cheaper program.
void Runner::draw_around_covered(const Job& job, const Region& region, PassProgram& covered_program,
                                 const TableContents& table) {
    Region middle;
    for (const int axis : axes) {
        const auto within = [&](int texel) {
            return std::clamp(texel, region[axis].first, region[axis].end);
        };
        middle[axis] = {within(table.covered[axis].first), within(table.covered[axis].end)};
    }
    const auto& [x, y] = region;
    draw({x, {y.first, middle[1].first}});
    draw({x, {middle[1].end, y.end}});
    draw({{{x.first, middle[0].first}, middle[1]}});
    draw({{{middle[0].end, x.end}, middle[1]}});
    set_up(job, static_cast<int>(job.plan.passes.size()) - 1, covered_program, table);
    draw(middle);
}

Status Runner::run(const Job& job, Observer* observer, Progress* progress) {
    const DebugGroup group(gl_, "glblur");
    pool_.open(job.plan.frame, false);
    const Result<std::vector<PassProgram*>> programs = require(job);
    if (Status status = programs ? pool_.allocate() : programs.status(); !status) return status;
    const TableContents table(job.plan);
    begin(job, table);

    Progress all_at_once{.fetch_budget = HUGE_VAL};
    Progress& at = progress != nullptr ? *progress : all_at_once;
    for (double budget = at.fetch_budget; at.pass < std::ssize(job.plan.passes); ++at.pass, at.row = 0) {
        const DebugGroup pass_group(gl_, job.plan.passes[at.pass].label);
        const GLuint framebuffer = set_up(job, at.pass, *(*programs)[at.pass], table);
        if (gl_.is_es && at.row == 0 && !job.plan.is_last(at.pass)) {
            // Spares a tiled GPU from loading what the pass is about to replace.
            const GLenum attachment = GL_COLOR_ATTACHMENT0;
            gl_.InvalidateFramebuffer(GL_DRAW_FRAMEBUFFER, 1, &attachment);
        }
        Region region = region_of(job, at.pass);
        core::Range& rows = region[1];
        const int rows_left = rows.end - rows.first - at.row;
        const double cost = row_cost(job, at.pass);
        const int count = static_cast<int>(std::min<double>(std::max(budget / cost, 1.0), rows_left));
        rows = {rows.first + at.row, rows.first + at.row + count};

        if (observer != nullptr) observer->before_pass(job, at.pass);
        if (job.plan.is_last(at.pass) && job.plan.passes.back().divides_by_coverage) {
            draw_around_covered(job, region, *programs->back(), table);
        } else {
            draw(region);
        }
        if (observer != nullptr) observer->after_pass(job, at.pass, framebuffer);
        budget -= count * cost;
        at.row += count;
        if (count < rows_left) break;
    }
    if (progress != nullptr) progress->share_done = share_done(job, at);
    return {};
}

Status Runner::warm_up(const std::function<std::optional<Job>()>& next_job) {
    std::vector<Job> novel;
    std::size_t longest_table = 0;
    while (std::optional<Job> job = next_job()) {
        pool_.open(job->plan.frame, true);
        const std::size_t known = programs_.count();
        if (const auto programs = require(*job); !programs) return programs.status();
        longest_table = std::max(longest_table, table_length(job->plan));
        if (programs_.count() > known) novel.push_back(std::move(*job));
    }
    if (Status status = pool_.allocate(); !status) return status;
    if (longest_table > 0) table_.reserve(longest_table);

    // Many drivers finish compiling only at the first draw, so each program draws once, to no pixel.
    for (const Job& job : novel) {
        const std::vector<PassProgram*> programs = *require(job);
        const TableContents table(job.plan);
        begin(job, table);
        for (int index = 0; index < std::ssize(programs); ++index) {
            set_up(job, std::min(index, static_cast<int>(job.plan.passes.size()) - 1), *programs[index],
                   table);
            draw({});
        }
    }
    return {};
}

}  // namespace glblur::gl
