// The pyramid that the blurs of an effect share: plain halvings with [1 3 3 1], made on demand.
#pragma once

#include <map>
#include <tuple>

#include "plan/methods/methods.hpp"

namespace glblur::core {

using Level = std::array<int, 2>;  // halvings on each axis

// What halving to a level and doubling back add, in squared pixels.
double resampling_variance(int level);

// Refuses the options that only the plain blur can honour.
Status check_shared_pyramid(const char* effect, const Options& options);

class Levels {
public:
    Levels(PlanBuilder& builder, const Request& request, int base_image)
        : builder_(builder), request_(request), base_image_(base_image) {}

    // The image at `level`, fit to be blurred by `least_sigma` pixels or more.
    int image(Level level, double least_sigma);

    // Doubles `image` until no axis is more than one doubling from `level`, which one fetch can bridge.
    int enlarge_towards(int image, Level level);

private:
    int halve(int image, Level from, Level to, bool tiled_later);

    PlanBuilder& builder_;
    const Request& request_;
    int base_image_;
    std::map<std::tuple<int, Level>, int> images_;  // by the level at which they were tiled, and their own
    std::vector<int> untiled_;                      // the frame alone, at each level from 1
};

}  // namespace glblur::core
