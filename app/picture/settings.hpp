// All that decides how a picture is blurred.
#pragma once

#include <memory>

#include "picture/working.hpp"
#include "plan/planner.hpp"

namespace glblur::picture {

struct Settings {
    Options options{.sigma = 4.0f};
    bool has_tolerance = false;           // if not, it follows the picture's depth
    core::Effect effect{};                // positions are from the picture's top left
    std::shared_ptr<const Image> mask{};  // of a variable blur, or the shape of every card
    std::string mask_path{};

    bool operator==(const Settings&) const = default;
};

// With the tolerance and the peak that suit a picture, unless the user chose them.
Options options_for(const Settings& settings, Depth depth, float brightest);

// The same, and stricter where the picture's curves are steeper than sRGB's, so that it holds in its own
// codes.
Options options_for(const Settings& settings, const Image& picture);

// How far the blur reaches on each axis, in pixels.
core::Size reach_of(const Options& options, const core::Effect& effect);

// With a transparent border that holds all of the blur that could be seen.
Image expand_for_blur(const Image& image, const Settings& settings);

// A mask's value, 0 to 1, at a point in texture coordinates: its stored grey, times its alpha.
float mask_value(const Image& mask, double u, double v);

// A card whose size was not given goes in the middle of the picture.
core::Effect place_effect(core::Effect effect, int width, int height);

// The effect with `texture` as its mask. 0 leaves the cards rounded rectangles.
core::Effect with_mask(core::Effect effect, unsigned texture);

// The effect with `change` made to each card, if it has any.
template <class Change>
core::Effect change_cards(core::Effect effect, Change change) {
    const auto* cards = std::get_if<core::Cards>(&effect);
    if (cards == nullptr) return effect;
    std::vector<Glass> changed = cards->copy();
    for (Glass& card : changed) change(card);
    return core::Cards(std::move(changed));
}

}  // namespace glblur::picture
