#include "gl/conversion.hpp"

namespace glblur::gl {
namespace {

Values declared_values(Encoding encoding, const Format& format, Values otherwise) {
    if (encoding == Encoding::srgb) return Values::codes;
    return encoding == Encoding::linear || format.is_float ? Values::light : otherwise;
}

}  // namespace

void Conversion::cancel_round_trip() {
    if (premultiplies != unpremultiplies) return;
    premultiplies = unpremultiplies = false;
    working = source;
}

Conversion choose_conversion(const Context& gl, const Source& source, const Format& source_format,
                             const Target& target, const Format& target_format, const Options& options) {
    Conversion conversion{
        .premultiplies = source.alpha == Alpha::straight,
        .unpremultiplies = target.alpha == Alpha::straight,
        .dithers = options.dither && !target_format.is_float && target_format.bits[0] <= 10};
    conversion.source = source_format.is_srgb
                            ? Values::light
                            : declared_values(source.encoding, source_format, Values::unknown);
    conversion.corrects_decoding = conversion.dithers && source_format.is_srgb && !gl.decodes_srgb_exactly;
    const bool is_known = conversion.source != Values::unknown;
    const bool is_window = target.framebuffer == 0;
    // A desktop window is often sRGB-capable without the host's knowing, so plain values pass unchanged.
    conversion.hardware_encodes = target_format.is_srgb && (gl.is_es || !is_window || is_known);
    if (!is_known) return conversion;

    conversion.working = options.space == Space::linear ? Values::light : Values::codes;
    conversion.target =
        conversion.hardware_encodes
            ? Values::light
            : declared_values(target.encoding, target_format, is_window ? Values::codes : conversion.source);
    return conversion;
}

}  // namespace glblur::gl
