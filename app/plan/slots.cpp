#include "plan/slots.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace glblur::core {

std::vector<Slot> assign_slots(const Plan& plan) {
    std::vector<Slot> slots;
    std::map<Slot, int> busy_until;
    for (int image = 0; image + 1 < std::ssize(plan.passes); ++image) {
        const Pass& pass = plan.passes[image];
        Slot slot{{std::ilogb(pass.grid[0].unit), std::ilogb(pass.grid[1].unit)}};
        // These two sizes recur at many sigmas, and an exact texture leaves the clamping to the sampler.
        const bool is_split_frame =
            pass.size == Size{plan.frame[0] + 1, plan.frame[1] + 1} && slot.level == Size{};
        if (is_split_frame || (pass.fills_texture && pass.size == plan.frame)) slot.exact_size = pass.size;
        while (busy_until.contains(slot) && busy_until[slot] >= image) ++slot.index;
        busy_until[slot] = plan.last_reader(image);
        slots.push_back(slot);
    }
    return slots;
}

std::size_t intermediate_bytes(const Plan& plan) {
    std::map<Slot, Size> sizes;
    auto pass = plan.passes.begin();
    for (const Slot& slot : assign_slots(plan)) {
        for (const int axis : axes) sizes[slot][axis] = std::max(sizes[slot][axis], pass->size[axis]);
        ++pass;
    }
    double texels = 0.0;
    for (const auto& [slot, size] : sizes) texels += area(size);
    return static_cast<std::size_t>(texels) * bytes_per_texel(plan.storage);
}

}  // namespace glblur::core
