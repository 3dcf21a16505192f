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

class Macros {
public:
    void flag(const char* name, bool is_set) {
        if (is_set) text_.append("#define ").append(name).append("\n");
    }
    void value(const char* name, int number) { text_ += cat("#define ", name, " ", number, "\n"); }
    void taps(const char* name, const std::vector<Tap>& list) {
        text_ += cat("#define ", name, " ");
        for (const Tap& tap : list)
            text_ += cat("vec2(", static_cast<float>(tap.offset), ", ", static_cast<float>(tap.weight), "),");
        text_.back() = '\n';
    }
    std::string text() && { return std::move(text_); }

private:
    std::string text_;
};

// Each test costs a few percent, so the last pass, which is the largest, goes without where it can.
bool may_leave_image(const Plan& plan, std::span<const core::Slot> slots, int index) {
    const Pass& pass = plan.passes[index];
    if (pass.input.image == core::source_image || slots[pass.input.image].is_exact()) return false;
    if (!plan.is_last(index) || pass.shader == Shader::linear) return true;
    return std::ranges::any_of(core::axes, [&](int axis) {
        return core::texels_read(pass.input.axis[axis], {0, pass.size[axis]}).end >
               plan.size_of(pass.input.image)[axis];
    });
}

void describe_reading(Macros& macros, const Plan& plan, std::span<const core::Slot> slots, int index) {
    const Pass& pass = plan.passes[index];
    const auto& [x, y] = pass.input.axis;
    const core::Size counts = uniform_tap_counts(pass);
    macros.flag("TAPS_IN_TABLE", counts[0] == 0);
    macros.value("TAPS_X", counts[0]);
    macros.value("TAPS_Y", counts[1]);
    if (has_built_in_taps(pass, 0)) macros.taps("BUILT_IN_X", counts[0] == 1 ? core::Axis().taps : x.taps);
    if (has_built_in_taps(pass, 1)) macros.taps("BUILT_IN_Y", counts[1] == 1 ? core::Axis().taps : y.taps);
    macros.value("PHASE_X", static_cast<int>(x.phase));
    macros.value("PHASE_Y", static_cast<int>(y.phase));
    macros.value("DIRECTION", pass.direction);

    macros.flag("FADES_X", x.edge == Edge::transparent || x.edge == Edge::renormalize);
    macros.flag("FADES_Y", y.edge == Edge::transparent || y.edge == Edge::renormalize);
    macros.flag("RENORMALIZES", pass.uses(Edge::renormalize));
    const bool repeats_itself = pass.shader == Shader::tile || pass.shader == Shader::fft;
    macros.flag("MIRRORS", repeats_itself && pass.uses(Edge::mirror));
    macros.flag("WRAPS", repeats_itself && pass.uses(Edge::wrap));
    macros.flag("CLAMPS_TO_EXTENT", may_leave_image(plan, slots, index));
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
        macros.flag("STORES_HALF_FLOATS", plan.storage == core::Storage::half_float);
        macros.flag("MAY_OVERFLOW", plan.storage == core::Storage::half_float && is_huge);
        return;
    }
    const core::Conversion& conversion = plan.conversion;
    const core::Format& target = plan.ends.target.format;
    macros.flag("UNPREMULTIPLIES", conversion.unpremultiplies);
    macros.flag("TARGET_ENCODES", conversion.working == Values::light && conversion.target == Values::codes);
    macros.flag("TARGET_DECODES", conversion.working == Values::codes && conversion.target == Values::light);
    macros.flag(conversion.hardware_encodes ? "DITHERS_LIGHT" : "DITHERS", conversion.dithers);
    macros.flag("STORES_HALF_FLOATS", target.is_float && !target.is_full_float());
    macros.flag("MAY_OVERFLOW", target.is_float && !target.is_full_float() && is_huge);
}

}  // namespace

core::Size uniform_tap_counts(const Pass& pass) {
    if (pass.own_fetches > 0) return {1, 1};
    core::Size counts{static_cast<int>(pass.input.axis[0].taps.size()),
                      static_cast<int>(pass.input.axis[1].taps.size())};
    // ES 3.0 promises 224 uniform vectors, and longer loops gain little from being unrolled.
    constexpr int most_fetches = 64;
    if ((pass.shader == Shader::scatter ? counts[0] : 1.0 * counts[0] * counts[1]) > most_fetches)
        return {0, 0};
    // Long kernels share programs, padded at both ends with taps of no weight.
    if (int& count = counts[pass.direction]; pass.shader == Shader::linear && count > 20) count += ~count & 2;
    return counts;
}

bool has_built_in_taps(const Pass& pass, int axis) {
    const int count = uniform_tap_counts(pass)[axis];
    return count == 1 || (count > 1 && pass.input.axis[axis].is_constant);
}

ShaderSource shader_for(const core::Plan& plan, std::span<const core::Slot> slots, int index,
                        bool is_covered) {
    const Pass& pass = plan.passes[index];
    Macros macros;
    if (pass.variant != nullptr) macros.flag(pass.variant, true);
    macros.flag("DIVIDES_BY_COVERAGE", pass.divides_by_coverage && !is_covered);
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
    for (const char* file : {"color.glsl", "border.glsl", "phase.glsl", "fetch.glsl", "finish.glsl",
                             "dynamic.glsl", shader.file}) {
        source += shader_body(file);
    }
    return source;
}

}  // namespace glblur::gl
