#include "gl/shader_source.hpp"

#include <algorithm>

#include "base/embedded.hpp"
#include "base/text.hpp"
#include "kernel/options.hpp"

namespace glblur::gl {
namespace {

using core::Pass;
using core::Phase;
using core::Plan;
using core::Shader;
using core::Values;

const char* file_of(Shader shader) {
    switch (shader) {
        case Shader::prepare: return "prepare.glsl";
        case Shader::linear: return "linear.frag";
        case Shader::resample: return "resample.glsl";
        case Shader::scatter: return "scatter.glsl";
        case Shader::tile: return "tile.glsl";
        case Shader::fft: return "fft.glsl";
        case Shader::glass: return "glass.glsl";
        case Shader::variable: return "variable.glsl";
        case Shader::bloom: return "bloom.glsl";
        case Shader::radial: return "radial.glsl";
    }
    return "";
}

bool resamples(const Pass& pass) {
    return pass.shader == Shader::resample || pass.shader == Shader::glass;
}

class Macros {
public:
    void flag(const char* name, bool is_set) {
        if (is_set) text_.append("#define ").append(name).append("\n");
    }
    template <class Value>
    void value(const char* name, Value value) {
        if constexpr (std::is_enum_v<Value>) {
            text_ += cat("#define ", name, " ", static_cast<int>(value), "\n");
        } else {
            text_ += cat("#define ", name, " ", value, "\n");
        }
    }
    void taps(const char* name, const std::vector<float>& values) {
        text_ += cat("#define ", name, " ");
        for (std::size_t at = 0; at < values.size(); at += 2)
            text_ += cat("vec2(", values[at], ", ", values[at + 1], "),");
        text_.back() = '\n';
    }
    std::string text() && { return std::move(text_); }

private:
    std::string text_;
};

// ES 3.0 promises 224 uniform vectors.
constexpr int most_uniform_taps = 128;

bool is_unrolled(const Pass& pass) {
    // Longer loops gain little from it.
    return pass.is_unrolled && pass.fetches() <= 64;
}

// Lines share programs by being padded with taps of no weight.
int tap_count(const Pass& pass, int axis) {
    const int count = static_cast<int>(pass.input.axis[axis].taps.size());
    if (pass.shader != Shader::linear || !is_unrolled(pass) || axis != pass.direction) return count;
    return pass.shared_length > 0 ? pass.shared_length : count > 23 ? count | 3 : std::max(count, 3);
}

// An image lies in the corner of a larger texture, so the shader must continue it. To keep the programs few,
// the source is treated alike; but not where the sampler repeats it, nor where that would slow software's
// largest passes.
bool lies_in_corner(const Plan& plan, int index) {
    const Pass& pass = plan.passes[index];
    const bool is_source = pass.input.image == core::source_image;
    if (is_source && (pass.uses(Edge::wrap) || pass.uses(Edge::mirror))) return false;
    if (pass.shader == Shader::prepare) return false;
    if (!is_unrolled(pass) || pass.shader == Shader::linear || (plan.ends.housing && !is_source)) return true;
    if (is_source) return false;
    return !plan.writes_target(index) || pass.fetches() > 1 || std::ranges::any_of(core::axes, [&](int axis) {
        return core::texels_read(pass.input.axis[axis], {0, pass.size[axis]}).end >
               plan.size_of(pass.input.image)[axis];
    });
}

void describe_taps(Macros& macros, const Pass& pass) {
    const TapsIn place = taps_in(pass);
    const bool is_fixed = place != TapsIn::table && (place != TapsIn::uniforms || is_unrolled(pass));
    macros.flag("TAPS_IN_INPUTS", place == TapsIn::inputs);
    macros.flag("TAPS_IN_TABLE", place == TapsIn::table);
    macros.flag("READS_PASSED", is_fixed && pass.is_unrolled);
    if (is_fixed && pass.shared_length == 0) macros.value("DIRECTION", pass.direction);
    if (is_fixed && place != TapsIn::nowhere) {
        // Only a line has a direction but 0.
        macros.value("TAPS_X", tap_count(pass, pass.direction));
        macros.value("TAPS_Y", tap_count(pass, 1 - pass.direction));
    }
    const std::vector<float> taps =
        place == TapsIn::constants || is_fixed ? uniform_taps(pass) : std::vector<float>();
    if (place == TapsIn::constants) macros.taps("BUILT_IN_TAPS", taps);
    macros.value("TAP_ROOM", place != TapsIn::uniforms ? 1
                             : is_fixed                ? static_cast<int>(taps.size() / 2)
                                                       : most_uniform_taps);
    for (const int axis : core::axes) {
        // A program with loops is told of mirroring by a uniform.
        const Phase phase = pass.input.axis[axis].phase;
        const bool may_mirror = !is_fixed && phase == Phase::fixed && resamples(pass);
        macros.value(axis == 0 ? "PHASE_X" : "PHASE_Y", may_mirror ? Phase::mirrored : phase);
    }
}

void describe_housing(Macros& macros, const core::Housing& housing) {
    macros.value("HOUSING",
                 cat("sampler2D", housing.samples > 0 ? "MS" : "", housing.is_array ? "Array" : ""));
    macros.flag("IS_ARRAY", housing.is_array);
    macros.flag("HAS_SAMPLES", housing.samples > 0);
    macros.flag("IS_UPSIDE_DOWN", housing.is_upside_down);
}

void describe_reading(Macros& macros, const Plan& plan, int index) {
    const Pass& pass = plan.passes[index];
    const bool is_in_corner = lies_in_corner(plan, index);
    for (const int axis : core::axes) {
        const core::Axis& read = pass.input.axis[axis];
        // Where the sampler repeats the image, no program of its own is needed.
        const bool is_left_out =
            read.phase == Phase::tiled ||
            (core::repeats(read.edge) && !is_in_corner && (resamples(pass) || pass.shader == Shader::linear));
        macros.value(axis == 0 ? "EDGE_X" : "EDGE_Y", is_left_out ? Edge::clamp : read.edge);
        if (pass.shader == Shader::tile) macros.value(axis == 0 ? "TILING_X" : "TILING_Y", read.edge);
    }
    macros.flag("RENORMALIZES", pass.uses(Edge::renormalize));
    macros.flag("LIES_IN_CORNER", is_in_corner);
    macros.flag("HAS_SECOND", pass.second.has_value());

    const bool is_float = plan.ends.source.format.is_float;
    macros.flag("MAY_MEET_NAN", is_float && pass.reads_source());
    macros.flag("RESTORES_DROPPED", is_float && pass.input.image == core::source_image);
    if (pass.shader != Shader::prepare) return;
    if (plan.ends.housing) describe_housing(macros, *plan.ends.housing);
    const core::Conversion& conversion = plan.conversion;
    macros.flag("SOURCE_DECODES", conversion.source == Values::codes && conversion.working == Values::light);
    macros.flag("SOURCE_ENCODES", conversion.source == Values::light && conversion.working == Values::codes);
    macros.flag("CORRECTS_DECODING", conversion.corrects_decoding);
    macros.flag("PREMULTIPLIES", conversion.premultiplies);
}

void describe_writing(Macros& macros, const Plan& plan, int index) {
    const bool is_huge = plan.ends.source.format.is_full_float();
    if (!plan.writes_target(index)) {
        macros.flag("MAY_OVERFLOW", plan.storage == core::Storage::half_float && is_huge);
        return;
    }
    const core::Conversion& conversion = plan.conversion;
    const core::Format& target = plan.ends.target.format;
    macros.flag("HAS_CORNER", plan.ends.has_target_region);
    macros.flag("UNPREMULTIPLIES", conversion.unpremultiplies);
    macros.flag("TARGET_ENCODES", conversion.working == Values::light && conversion.target == Values::codes);
    macros.flag("TARGET_DECODES", conversion.working == Values::codes && conversion.target == Values::light);
    macros.flag(conversion.hardware_encodes ? "DITHERS_LIGHT" : "DITHERS", conversion.dithers);
    macros.flag("MAY_OVERFLOW", target.is_float && !target.is_full_float() && is_huge);
}

}  // namespace

TapsIn taps_in(const Pass& pass) {
    if (pass.own_fetches > 0 ||
        (pass.shader != Shader::linear && !resamples(pass) && pass.shader != Shader::scatter))
        return TapsIn::nowhere;
    const auto is_constant = [](const core::Axis& axis) { return axis.is_constant || axis.taps.size() == 1; };
    const auto& [x, y] = pass.input.axis;
    // A spline's taps are worked out, so listing them as constants makes no further program.
    if (is_constant(x) && is_constant(y) && (is_unrolled(pass) || pass.has_spline()))
        return TapsIn::constants;
    if (is_unrolled(pass) && pass.shader == Shader::linear && x.taps.size() * y.taps.size() <= 23)
        return TapsIn::inputs;
    return x.taps.size() + y.taps.size() <= most_uniform_taps ? TapsIn::uniforms : TapsIn::table;
}

std::vector<float> uniform_taps(const Pass& pass) {
    std::vector<float> values;
    for (const int axis : core::axes) {
        if (pass.shader == Shader::linear && axis != pass.direction) continue;
        std::vector<Tap> taps = pass.input.axis[axis].taps;
        // One more in the middle keeps a line symmetric: no weight between two taps, or a half of the centre.
        if ((tap_count(pass, axis) - taps.size()) % 2 != 0) {
            const auto middle = taps.begin() + std::ssize(taps) / 2;
            if (taps.size() % 2 != 0) middle->weight /= 2.0;
            taps.insert(middle, taps.size() % 2 != 0 ? *middle : Tap());
        }
        const std::size_t padding = tap_count(pass, axis) - taps.size();
        values.insert(values.end(), padding, 0.0f);
        for (const Tap& tap : taps)
            values.insert(values.end(), {static_cast<float>(tap.offset), static_cast<float>(tap.weight)});
        values.insert(values.end(), padding, 0.0f);
    }
    if (taps_in(pass) == TapsIn::inputs) {
        values.erase(values.begin(), values.begin() + std::ssize(values) / 4 * 2);
        values.resize((values.size() + 3) / 4 * 4);
    }
    return values;
}

ShaderSource shader_for(const core::Plan& plan, int index, bool is_covered) {
    const Pass& pass = plan.passes[index];
    Macros macros;
    for (const char* name : pass.macros) macros.flag(name, true);
    macros.flag("DIVIDES_BY_COVERAGE", pass.divides_by_coverage && !is_covered);
    describe_taps(macros, pass);
    describe_reading(macros, plan, index);
    describe_writing(macros, plan, index);
    return {file_of(pass.shader), std::move(macros).text()};
}

std::string text_of(const ShaderSource& shader) {
    Macros names;
    names.value("PHASE_MIRRORED", Phase::mirrored);
    names.value("PHASE_CUBIC", Phase::cubic);
    names.value("PHASE_TILED", Phase::tiled);
    names.value("EDGE_MIRROR", Edge::mirror);
    names.value("EDGE_WRAP", Edge::wrap);
    names.value("EDGE_TRANSPARENT", Edge::transparent);
    names.value("EDGE_RENORMALIZE", Edge::renormalize);
    std::string source = std::move(names).text() + shader.macros;
    for (const char* file : {"color.glsl", "border.glsl", "phase.glsl", "fetch.glsl", "finish.glsl"}) {
        source += shader_body(file);
    }
    if (std::string_view(shader.file) == "glass.glsl")
        source += "#define LEAVES_MAIN\n" + std::string(shader_body("resample.glsl"));
    source += shader_body(shader.file);
    return source;
}

}  // namespace glblur::gl
