// A horizontal and a vertical pass on each level, with each texel's own sigma; see shaders/variable.glsl.
#include <algorithm>
#include <cmath>

#include "kernel/kernels.hpp"
#include "kernel/worst_picture.hpp"
#include "plan/effects/effects.hpp"
#include "plan/effects/levels.hpp"

namespace glblur::core {
namespace {

// In texels of the level that hands over. Earlier is cheaper, but the next level then aliases more.
constexpr double handover_start = 3.1;
constexpr double handover_end = 3.4;

const char* macro_of(VariableBlur::Mask mask) {
    switch (mask) {
        case VariableBlur::Mask::texture: return "MASK_TEXTURE";
        case VariableBlur::Mask::band: return "MASK_BAND";
        case VariableBlur::Mask::radial: return "MASK_RADIAL";
        case VariableBlur::Mask::linear: break;
    }
    return "MASK_LINEAR";
}

Uniform uniform(const char* name, double x, double y, double z, double w) {
    return {name,
            {static_cast<float>(x), static_cast<float>(y), static_cast<float>(z), static_cast<float>(w)}};
}

// Distances are taken in pixels, so that a radial gradient is round on any frame.
void describe_mask(Pass& pass, const Request& request, const VariableBlur& variable) {
    const auto [width, height] = request.frame;
    const double across = 1.0 * (variable.to[0] - variable.from[0]) * width;
    const double down = 1.0 * (variable.to[1] - variable.from[1]) * height;
    const double length = std::max(std::hypot(across, down), 1e-9);
    const auto& [x, y] = pass.grid;
    pass.variant = macro_of(variable.mask);
    pass.uniforms.insert(
        pass.uniforms.end(),
        {uniform("on_frame", x.unit / width, y.unit / height, x.start / width, y.start / height),
         uniform("gradient", variable.from[0], variable.from[1], width / length, height / length),
         uniform("ramp", across / length, down / length, variable.sharp, request.sigma(0))});
}

// The texels of a pass that lie within `margin` pixels of where a ready-made gradient is at most `amount`.
Region region_below(const Pass& pass, const Size& frame, const VariableBlur& variable, double amount,
                    double margin) {
    std::array<double, 2> start{};
    std::array<double, 2> along{};
    for (const int axis : axes) {
        start[axis] = 1.0 * variable.from[axis] * frame[axis];
        along[axis] = 1.0 * variable.to[axis] * frame[axis] - start[axis];
    }
    const double length = std::hypot(along[0], along[1]);
    const double distance = std::lerp(1.0 * variable.sharp, 1.0, amount) * length;
    Region region;
    for (const int axis : axes) {
        const bool is_radial = variable.mask == VariableBlur::Mask::radial;
        std::array<double, 2> limits{is_radial ? -distance : -HUGE_VAL, is_radial ? distance : HUGE_VAL};
        for (const double side : {1.0, -1.0}) {
            if (is_radial || along[axis] == 0.0 || (side < 0.0 && variable.mask != VariableBlur::Mask::band))
                continue;
            // The half-plane reaches furthest on this axis at one end of the other.
            const double across = side * along[1 - axis] / length;
            const double room =
                distance - std::min(-across * start[1 - axis], across * (frame[1 - axis] - start[1 - axis]));
            limits[side * along[axis] > 0.0 ? 1 : 0] = room / (side * along[axis] / length);
        }
        // Beyond the frame the mask stays as it is at the border.
        const auto texel = [&](double pixel) {
            const double at = pixel <= 0.0           ? 0.0
                              : pixel >= frame[axis] ? pass.size[axis]
                                                     : (pixel - pass.grid[axis].start) / pass.grid[axis].unit;
            return std::clamp(static_cast<int>(at), 0, pass.size[axis]);
        };
        const int first = texel(start[axis] + limits[0] - margin);
        region[axis] = {first, std::max(first, texel(start[axis] + limits[1] + margin))};
    }
    return region;
}

}  // namespace

Result<Plan> plan_effect(const Request& request, const VariableBlur& variable) {
    const Options& options = request.options;
    if (Status status = check_shared_pyramid("variable blur", options); !status) return status;
    if (request.sigma(0) != request.sigma(1)) {
        return Status{Status::Code::unsupported,
                      "variable blur takes one sigma for both axes; leave out the second"};
    }
    const double widest = saturated_sigma(request.sigma(0), std::ranges::max(request.frame), options.edge);
    // The error falls with the cube of the sigma at which a level takes over.
    // It is allowed three times the tolerance, which covers a peak of 16.
    const double strictness =
        std::sqrt(std::max(highlight_gain(held_peak(options)) / highlight_gain(float_peak), 1.0)) /
        std::cbrt(std::min(options.tolerance, 1.0f));
    Options lenient = options;
    lenient.tolerance *= 3.0f;
    const double pairs_from = least_paired_sigma(lenient);
    const auto sigma_on = [strictness](int level, double texels) {
        return std::ldexp(texels * strictness, level);
    };
    int top = 0;
    while (sigma_on(top, handover_end) < widest) ++top;
    const double cut = cut_in_sigmas(request.for_cutting());

    PlanBuilder builder(request.frame, options.edge);
    Levels levels(builder, request, source_image);
    const double reach = std::ceil(cut * handover_end * strictness) + 2.0;
    int coarser = source_image;
    for (int level = top; level >= 0; --level) {
        const double least = level == 0 ? 0.0 : sigma_on(level - 1, handover_start);
        const double most = sigma_on(level, handover_end);
        int image = levels.image({level, level}, least);
        for (const int axis : axes) {
            image = builder.add(direction_label(axis), image,
                                along(axis, {.taps = {{-reach, 0.5}, {reach, 0.5}}}));
            Pass& pass = builder.pass(image);
            pass.shader = Shader::variable;
            pass.own_fetches = static_cast<int>(reach) * (pairs_from > handover_end * strictness ? 2 : 1);
            // The top level hands over to none, so it must not skip any sigma.
            pass.uniforms = {
                uniform("octave", least, sigma_on(level, handover_start), most,
                        level == top ? max_sigma : most),
                uniform("level", resampling_variance(level), std::ldexp(1.0, level), cut, pairs_from)};
        }
        if (level < top) builder.read_second(image, coarser);
        coarser = image;
    }
    Plan plan = std::move(builder).finish();
    for (Pass& pass : plan.passes) {
        if (pass.shader != Shader::variable) continue;
        describe_mask(pass, request, variable);
        const int level = std::ilogb(pass.grid[0].unit);
        if (pass.direction == 0 && level < top && variable.mask != VariableBlur::Mask::texture) {
            pass.scissor =
                region_below(pass, request.frame, variable, sigma_on(level, handover_end) / request.sigma(0),
                             std::ldexp(reach + 2.0, level));
        }
    }
    if (options.tolerance < 0.5f) plan.storage = Storage::full_float;
    return plan;
}

}  // namespace glblur::core
