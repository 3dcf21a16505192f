// What must happen to values on their way from the source to the blur, and from the blur to the target.
#pragma once

#include "gl/formats.hpp"

namespace glblur::gl {

enum class Values { unknown, light, codes };

struct Conversion {
    Values source = Values::unknown;   // as the sampler returns them
    Values working = Values::unknown;  // as they are averaged
    Values target = Values::unknown;   // as the last shader must write them
    bool premultiplies = false;
    bool unpremultiplies = false;
    bool hardware_encodes = false;  // the target turns light into codes itself
    bool dithers = false;
    bool corrects_decoding = false;  // dither would show an inexact decoder's error as noise on flat areas

    [[nodiscard]] bool needs_preparing() const {
        return premultiplies || corrects_decoding || source != working;
    }

    // For a plain copy: leaves out the steps that would only undo each other, and lose bits in doing so.
    void cancel_round_trip();
};

Conversion choose_conversion(const Context& gl, const Source& source, const Format& source_format,
                             const Target& target, const Format& target_format, const Options& options);

}  // namespace glblur::gl
