#include "picture/part.hpp"

#include <cstring>

#include "base/failure.hpp"
#include "plan/plan.hpp"

namespace glblur::picture {
namespace {

core::Region region_of(const Rect& rect) {
    return {{{rect.x, rect.x + rect.width}, {rect.y, rect.y + rect.height}}};
}

// `from` and `to` have their corners at these places on the picture.
void copy_pixels(const Image& from, const Rect& from_place, Image& to, const Rect& to_place,
                 const core::Region& region) {
    const auto& [x, y] = region;
    const std::size_t size = from.layout.pixel_bytes();
    for (int row = y.first; row < y.end; ++row) {
        std::memcpy(to.row(row - to_place.y) + (x.first - to_place.x) * size,
                    from.row(row - from_place.y) + (x.first - from_place.x) * size, (x.end - x.first) * size);
    }
}

}  // namespace

Image Part::change(const Image& picture, const std::function<Image(const Image&)>& blur) const {
    if (!region && !clip) return blur(picture);
    const Rect all{0, 0, picture.width, picture.height};
    const Rect place = region.value_or(all);
    if (place.x + place.width > all.width || place.y + place.height > all.height)
        fail("the region must lie within the picture, which is ", all.width, "x", all.height);
    const core::Region changed = core::intersect(region_of(place), region_of(clip.value_or(all)));
    if (core::is_empty(changed))
        fail("the clip leaves nothing to blur, in a picture of ", all.width, "x", all.height);
    Image cut(place.width, place.height, picture.layout);
    cut.color = picture.color;
    copy_pixels(picture, all, cut, place, region_of(place));
    const Image blurred = blur(cut);
    Image result = image::convert(picture, blurred.layout, blurred.color);
    copy_pixels(blurred, place, result, all, changed);
    return result;
}

}  // namespace glblur::picture
