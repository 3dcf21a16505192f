// Source::region and Target::clip, for a picture in memory.
#pragma once

#include <functional>

#include "glblur/glblur.hpp"
#include "picture/working.hpp"

namespace glblur::picture {

struct Part {
    std::optional<Rect> region{};
    std::optional<Rect> clip{};

    // The picture, with what `blur` makes of the region inside the clip. Fails if the region is not inside
    // it.
    [[nodiscard]] Image change(const Image& picture, const std::function<Image(const Image&)>& blur) const;
};

}  // namespace glblur::picture
