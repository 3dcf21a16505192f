// Fits a plan to the formats of its two ends, and to what its runner can do.
#include <algorithm>

#include "plan/planner.hpp"

namespace glblur::core {
namespace {

Values declared_values(const End& end, Values otherwise) {
    if (end.encoding == Encoding::srgb) return Values::codes;
    return end.encoding == Encoding::linear || end.format.is_float ? Values::light : otherwise;
}

Conversion choose_conversion(const Ends& ends, const Options& options) {
    const Format& from = ends.source.format;
    const Format& to = ends.target.format;
    Conversion conversion{
        .source = from.is_srgb ? Values::light : declared_values(ends.source, Values::unknown),
        .premultiplies = ends.source.alpha == Alpha::straight,
        .unpremultiplies = ends.target.alpha == Alpha::straight,
        .dithers = options.dither && !to.is_float && to.bits[0] <= 10};
    conversion.corrects_decoding = conversion.dithers && from.is_srgb && !ends.abilities.decodes_srgb_exactly;
    const bool is_known = conversion.source != Values::unknown;
    // A window is often sRGB-capable without the host's knowing, so plain values pass unchanged: where its
    // encoding cannot be switched off, by being decoded first.
    conversion.hardware_encodes =
        to.is_srgb && (!ends.abilities.switches_srgb || !ends.is_window || is_known);
    if (!is_known && ends.is_window && conversion.hardware_encodes) {
        conversion.source = conversion.working = Values::codes;
        conversion.target = Values::light;
    }
    if (!is_known) return conversion;

    conversion.working = options.space == Space::linear ? Values::light : Values::codes;
    conversion.target =
        conversion.hardware_encodes
            ? Values::light
            : declared_values(ends.target, ends.is_window ? Values::codes : conversion.source);
    return conversion;
}

bool needs_preparing(const Conversion& conversion, const Ends& ends) {
    return ends.housing || conversion.premultiplies || conversion.corrects_decoding ||
           conversion.source != conversion.working ||
           (ends.source.format.is_full_float() && !ends.abilities.filters_floats);
}

// For a plain copy: leaves out the steps that would only undo each other, and lose bits in doing so.
void cancel_round_trip(Conversion& conversion) {
    if (conversion.premultiplies != conversion.unpremultiplies) return;
    conversion.premultiplies = conversion.unpremultiplies = false;
    conversion.working = conversion.source;
}

// A texture may be larger than its image, so a fetch across a wrapped seam relies on the texel after the last
// being the first again. It is, if the pass that writes it wraps too.
void wrap_past_the_end(Plan& plan, const Request& request) {
    for (int index = 0; !plan.writes_target(index); ++index) {
        Pass& pass = plan.passes[index];
        const bool reads_frame =
            pass.input.image == source_image || plan.passes[pass.input.image].is_borderless;
        for (const int axis : axes) {
            if (request.edge(axis) == Edge::wrap && pass.is_borderless && reads_frame &&
                pass.shader != Shader::fft)
                pass.input.axis[axis].edge = Edge::wrap;
        }
    }
}

// Bytes are no coarser than two ends of 8 bits, unless their values are then divided or dithered.
bool may_store_bytes(const Plan& plan, const Request& request) {
    const auto images = std::ranges::count(plan.passes, false, &Pass::shares_image) - 1;
    if (images == 0 || images > plan.spare_byte_images) return false;
    if (request.portable || request.options.dither || request.options.space != Space::linear ||
        plan.divides_by_coverage())
        return false;
    if (!request.ends) return true;
    const auto holds_bytes = [](const Format& format) { return !format.is_float && format.bits[0] <= 8; };
    return holds_bytes(plan.ends.source.format) && holds_bytes(plan.ends.target.format) &&
           plan.conversion.working == Values::light && !plan.conversion.unpremultiplies;
}

Storage choose_storage(const Plan& plan, const Request& request) {
    if (may_store_bytes(plan, request)) return Storage::srgb_bytes;
    const Ends& ends = plan.ends;
    // A half float has 11 significant bits.
    const auto is_finer = [](const Format& format) { return format.bits[0] > (format.is_float ? 16 : 11); };
    const bool wants_full = plan.storage == Storage::full_float || ends.source.format.is_full_float() ||
                            (is_finer(ends.source.format) && is_finer(ends.target.format));
    if (wants_full && ends.abilities.has_full_floats()) return Storage::full_float;
    if (ends.abilities.renders_half_floats) return Storage::half_float;
    return plan.conversion.working == Values::light ? Storage::srgb_bytes : Storage::bytes;
}

}  // namespace

Result<Plan> fit_to_ends(Plan plan, const Request& request) {
    if (!request.ends) {
        plan.storage = choose_storage(plan, request);
        return plan;
    }
    const Ends& ends = plan.ends = *request.ends;
    std::vector<Pass>& passes = plan.passes;
    if (!ends.abilities.has_full_floats() && std::ranges::count(passes, Shader::fft, &Pass::shader) > 0) {
        return Status{Status::Code::unsupported,
                      "method fft needs 32-bit float targets, which this context lacks; use auto"};
    }
    plan.conversion = choose_conversion(ends, request.options);

    const bool stretches = ends.target_size != plan.frame;
    if (stretches) {
        Pass& last = end_with_single_fetch(plan);
        last.size = ends.target_size;
        for (const int axis : axes) last.input.axis[axis].scale *= 1.0 * plan.frame[axis] / last.size[axis];
    }

    bool draws_on_its_input = false;
    for (int index = 0; index < std::ssize(passes); ++index)
        draws_on_its_input |= ends.is_in_place && plan.writes_target(index) && passes[index].reads_source();
    const bool only_copies =
        passes.size() == 1 && passes[0].shader == Shader::resample && passes[0].fetches() == 1;
    // Samples are averaged, so they need the round trip.
    const bool has_samples = ends.housing && ends.housing->samples > 0;
    if (only_copies && !stretches && !draws_on_its_input && !has_samples) {
        passes[0].shader = Shader::prepare;
        cancel_round_trip(plan.conversion);
    } else if (draws_on_its_input || needs_preparing(plan.conversion, ends)) {
        prepend_prepare(plan);
    }
    wrap_past_the_end(plan, request);
    if (ends.clip) {
        const auto [x, y, width, height] = *ends.clip;
        restrict_to(plan, {{{x, x + width}, {y, y + height}}});
    } else if (passes.back().scissor) {
        restrict_to(plan, whole(ends.target_size));
    }
    plan.storage = choose_storage(plan, request);
    return plan;
}

}  // namespace glblur::core
