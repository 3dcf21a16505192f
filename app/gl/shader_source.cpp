#include "gl/shader_source.hpp"

#include <algorithm>

#include "base/embedded.hpp"
#include "base/text.hpp"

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
    void value(const char* name, int number) { text_ += cat("#define ", name, " ", number, "\n"); }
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

// It is needed where the image lies in the corner of a larger texture. To keep the programs few, the others
// have it too; but not where the sampler repeats the image, nor where it would slow software's largest
// passes.
bool clamps_to_extent(const Plan& plan, std::span<const core::Slot> slots, int index) {
    const Pass& pass = plan.passes[index];
    const bool fills_texture = pass.input.image == core::source_image || slots[pass.input.image].is_exact();
    if (fills_texture && (pass.uses(Edge::wrap) || pass.uses(Edge::mirror))) return false;
    if (pass.shader == Shader::prepare) return false;
    if (!is_unrolled(pass) || pass.shader == Shader::linear) return true;
    if (fills_texture) return false;
    return !plan.is_last(index) || pass.fetches() > 1 || std::ranges::any_of(core::axes, [&](int axis) {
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
        macros.value(axis == 0 ? "PHASE_X" : "PHASE_Y",
                     static_cast<int>(may_mirror ? Phase::mirrored : phase));
    }
}

void describe_reading(Macros& macros, const Plan& plan, std::span<const core::Slot> slots, int index) {
    const Pass& pass = plan.passes[index];
    const auto& [x, y] = pass.input.axis;
    macros.flag("FADES_X", x.edge == Edge::transparent || x.edge == Edge::renormalize);
    macros.flag("FADES_Y", y.edge == Edge::transparent || y.edge == Edge::renormalize);
    macros.flag("RENORMALIZES", pass.uses(Edge::renormalize));
    const bool repeats_itself = pass.shader == Shader::tile || pass.shader == Shader::fft;
    macros.flag("MIRRORS", repeats_itself && pass.uses(Edge::mirror));
    macros.flag("WRAPS", repeats_itself && pass.uses(Edge::wrap));
    macros.flag("CLAMPS_TO_EXTENT", clamps_to_extent(plan, slots, index));
    macros.flag("HAS_SECOND", pass.second.has_value());

    const bool is_float = plan.ends.source.format.is_float;
    macros.flag("MAY_MEET_NAN", is_float && pass.reads_source());
    macros.flag("RESTORES_DROPPED", is_float && pass.input.image == core::source_image);
    if (pass.shader != Shader::prepare) return;
    const core::Conversion& conversion = plan.conversion;
    macros.flag("SOURCE_DECODES", conversion.source == Values::codes && conversion.working == Values::light);
    macros.flag("SOURCE_ENCODES", conversion.source == Values::light && conversion.working == Values::codes);
    macros.flag("CORRECTS_DECODING", conversion.corrects_decoding);
    macros.flag("PREMULTIPLIES", conversion.premultiplies);
}

void describe_writing(Macros& macros, const Plan& plan, int index) {
    const bool is_huge = plan.ends.source.format.is_full_float();
    if (!plan.is_last(index)) {
        macros.flag("MAY_OVERFLOW", plan.storage == core::Storage::half_float && is_huge);
        return;
    }
    const core::Conversion& conversion = plan.conversion;
    const core::Format& target = plan.ends.target.format;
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

ShaderSource shader_for(const core::Plan& plan, std::span<const core::Slot> slots, int index,
                        bool is_covered) {
    const Pass& pass = plan.passes[index];
    Macros macros;
    if (pass.variant != nullptr) macros.flag(pass.variant, true);
    macros.flag("DIVIDES_BY_COVERAGE", pass.divides_by_coverage && !is_covered);
    describe_taps(macros, pass);
    describe_reading(macros, plan, slots, index);
    describe_writing(macros, plan, index);
    return {file_of(pass.shader), std::move(macros).text()};
}

std::string text_of(const ShaderSource& shader) {
    Macros phases;
    phases.value("PHASE_MIRRORED", static_cast<int>(Phase::mirrored));
    phases.value("PHASE_CUBIC", static_cast<int>(Phase::cubic));
    phases.value("PHASE_TILED", static_cast<int>(Phase::tiled));
    std::string source = std::move(phases).text() + shader.macros;
    for (const char* file :
         {"color.glsl", "border.glsl", "phase.glsl", "fetch.glsl", "finish.glsl", "dynamic.glsl"}) {
        source += shader_body(file);
    }
    if (std::string_view(shader.file) == "glass.glsl")
        source += "#define LEAVES_MAIN\n" + std::string(shader_body("resample.glsl"));
    source += shader_body(shader.file);
    return source;
}

}  // namespace glblur::gl
