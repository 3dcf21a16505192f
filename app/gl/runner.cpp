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
bool has_guard(const LoadedPlan& loaded, int index) {
    return !loaded.plan.is_last(index) && !loaded.slots[index].is_exact();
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

Result<LoadedPlan> Runner::compile(core::Plan plan) {
    LoadedPlan loaded{.slots = core::assign_slots(plan)};
    const int last = static_cast<int>(plan.passes.size()) - 1;
    for (int index = 0; index <= last + (plan.passes.back().divides_by_coverage ? 1 : 0); ++index) {
        const Result<PassProgram*> program =
            programs_.get(shader_for(plan, loaded.slots, std::min(index, last), index > last));
        if (!program) return program.status();
        loaded.programs.push_back(*program);
    }
    loaded.plan = std::move(plan);
    return loaded;
}

Result<LoadedPlan> Runner::load(Result<core::Plan> plan) {
    Result<LoadedPlan> loaded = plan ? compile(std::move(*plan)) : plan.status();
    if (loaded) loaded->table = table_contents(loaded->plan);
    return loaded;
}

void Runner::require_textures(const LoadedPlan& loaded, bool keep) {
    pool_.open(loaded.plan.frame, keep);
    for (std::size_t index = 0; index < loaded.slots.size(); ++index)
        pool_.require(loaded.slots[index], loaded.plan.storage, loaded.plan.passes[index].size);
}

Status Runner::allocate(const LoadedPlan& loaded) {
    require_textures(loaded, false);
    return pool_.allocate();
}

void Runner::begin(const LoadedPlan& loaded, const Call& call) {
    is_flipped_ = gl_.is_clip_space_flipped();
    gl_.BindVertexArray(no_vertices_);
    gl_.Enable(GL_SCISSOR_TEST);
    if (!loaded.table.entries.empty()) {
        gl_.ActiveTexture(GL_TEXTURE0 + table_unit);
        table_.upload(loaded.table.entries);
        gl_.BindSampler(table_unit, nearest_);
    }
    if (const std::optional<GLuint> mask = call.mask()) {
        gl_.ActiveTexture(GL_TEXTURE0 + mask_unit);
        gl_.BindTexture(GL_TEXTURE_2D, *mask);
        gl_.BindSampler(mask_unit, samplers_[0][0]);
    }
}

void Runner::bind_read(const LoadedPlan& loaded, const Call& call, const core::Read& read, TextureUnit unit,
                       PassProgram& program, bool is_filtered) {
    const Canvas* canvas = read.image == core::source_image
                               ? nullptr
                               : &pool_.canvas(loaded.slots[read.image], loaded.plan.storage);
    const auto& [x, y] = read.axis;
    gl_.ActiveTexture(GL_TEXTURE0 + unit);
    gl_.BindTexture(GL_TEXTURE_2D, canvas != nullptr ? canvas->texture : call.source.texture);
    // Even with a weight of 0, a NaN next door would spoil a filtered fetch.
    is_filtered = is_filtered && !(canvas == nullptr && std::ranges::all_of(read.axis, reads_one_texel));
    gl_.BindSampler(unit, is_filtered ? samplers_[wrap_mode_of(x)][wrap_mode_of(y)] : nearest_);

    const core::Size& size = loaded.plan.size_of(read.image);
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

GLuint Runner::set_up(const LoadedPlan& loaded, const Call& call, int program_index) {
    const core::Plan& plan = loaded.plan;
    PassProgram& program = *loaded.programs[program_index];
    const int index = std::min(program_index, static_cast<int>(plan.passes.size()) - 1);
    const Pass& pass = plan.passes[index];
    const bool last = plan.is_last(index);
    const GLuint framebuffer =
        last ? call.target.framebuffer : pool_.canvas(loaded.slots[index], plan.storage).framebuffer;
    gl_.BindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    if (!gl_.is_es)
        (last && plan.conversion.hardware_encodes ? gl_.Enable : gl_.Disable)(GL_FRAMEBUFFER_SRGB);

    program.use();
    // The same for every slice and scissor, so that they all interpolate alike.
    const int guard = has_guard(loaded, index) ? 1 : 0;
    const core::Size viewport{std::min(pass.size[0] + guard, gl_.max_texture_size),
                              std::min(pass.size[1] + guard, gl_.max_texture_size)};
    gl_.Viewport(0, 0, viewport[0], viewport[1]);
    gl_.Uniform3f(program.location("viewport"), static_cast<float>(viewport[0]),
                  static_cast<float>(viewport[1]), is_flipped_ ? -1.0f : 1.0f);
    bind_read(loaded, call, pass.input, image_unit, program,
              pass.shader != Shader::prepare && pass.shader != Shader::fft);
    if (pass.second) bind_read(loaded, call, *pass.second, second_unit, program, true);
    set_taps(pass, program);
    for (const core::Uniform& uniform : pass.uniforms)
        gl_.Uniform4fv(program.location(uniform.name), 1, uniform.value.data());
    if (!loaded.table.entries.empty())
        gl_.Uniform4iv(program.location("table_starts"), 1, loaded.table.starts[index].data());
    if (last && plan.conversion.dithers) {
        const auto steps = [&plan](int channel) {
            const int bits = plan.ends.target.format.bits[channel];
            return std::ldexp(1.0, bits > 0 ? bits : 8) - 1.0;
        };
        set_vector(gl_, program.location("dither_steps"), steps(0), steps(1), steps(2), steps(3));
    }
    return framebuffer;
}

void Runner::fill(const Region& region) const {
    const auto& [x, y] = region;
    gl_.Scissor(x.first, y.first, x.end - x.first, y.end - y.first);
    gl_.DrawArrays(GL_TRIANGLES, 0, 3);
}

// Only near the border is there anything to divide by, so the middle is drawn by a cheaper program.
void Runner::draw_around_covered(const LoadedPlan& loaded, const Call& call, const Region& region) {
    Region middle;
    for (const int axis : axes) {
        const auto within = [&](int texel) {
            return std::clamp(texel, region[axis].first, region[axis].end);
        };
        middle[axis] = {within(loaded.table.covered[axis].first), within(loaded.table.covered[axis].end)};
    }
    const auto& [x, y] = region;
    fill({x, {y.first, middle[1].first}});
    fill({x, {middle[1].end, y.end}});
    fill({{{x.first, middle[0].first}, middle[1]}});
    fill({{{middle[0].end, x.end}, middle[1]}});
    set_up(loaded, call, static_cast<int>(loaded.plan.passes.size()));
    fill(middle);
}

GLuint Runner::draw_slice(const LoadedPlan& loaded, const Call& call, core::Slice slice) {
    const Pass& pass = loaded.plan.passes[slice.pass];
    const bool last = loaded.plan.is_last(slice.pass);
    const DebugGroup group(gl_, pass.label);
    const GLuint framebuffer = set_up(loaded, call, slice.pass);
    if (gl_.is_es && !last && slice.region[1].first == pass.written()[1].first) {
        // Spares a tiled GPU from loading what the pass is about to replace.
        const GLenum attachment = GL_COLOR_ATTACHMENT0;
        gl_.InvalidateFramebuffer(GL_DRAW_FRAMEBUFFER, 1, &attachment);
    }
    for (const int axis : axes) {
        if (has_guard(loaded, slice.pass) && slice.region[axis].end == pass.size[axis])
            ++slice.region[axis].end;
    }
    if (last && pass.divides_by_coverage) {
        draw_around_covered(loaded, call, slice.region);
    } else {
        fill(slice.region);
    }
    return framebuffer;
}

GLuint Runner::draw(const LoadedPlan& loaded, const Call& call, std::optional<core::Slice> slice) {
    const DebugGroup group(gl_, "glblur");
    begin(loaded, call);
    if (slice) return draw_slice(loaded, call, *slice);
    for (int index = 0; index < std::ssize(loaded.plan.passes); ++index)
        draw_slice(loaded, call, {index, loaded.plan.passes[index].written()});
    return call.target.framebuffer;
}

Status Runner::warm_up(std::vector<core::Plan> plans, const Call& call) {
    std::vector<LoadedPlan> novel;
    std::size_t longest_table = 0;
    for (core::Plan& plan : plans) {
        const std::size_t known = programs_.count();
        Result<LoadedPlan> loaded = compile(std::move(plan));
        if (!loaded) return loaded.status();
        require_textures(*loaded, true);
        longest_table = std::max(longest_table, table_length(loaded->plan));
        if (novel.empty() || programs_.count() > known) novel.push_back(std::move(*loaded));
    }
    if (Status status = pool_.allocate(); !status) return status;
    if (longest_table > 0) table_.reserve(longest_table);

    // Many drivers finish compiling only at the first draw, so each program draws once, to no pixel.
    for (LoadedPlan& loaded : novel) {
        loaded.table = table_contents(loaded.plan);
        begin(loaded, call);
        for (int index = 0; index < std::ssize(loaded.programs); ++index) {
            set_up(loaded, call, index);
            fill({});
        }
    }
    return {};
}

}  // namespace glblur::gl
