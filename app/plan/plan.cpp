#include "plan/plan.hpp"

#include <algorithm>
#include <cmath>

namespace glblur::core {
namespace {

void require(Plan& plan, const Read& read, const Region& written) {
    if (read.image == source_image) return;
    Pass& writer = plan.passes[read.image];
    Region needed;
    for (const int axis : axes) {
        const Axis& along = read.axis[axis];
        const int size = writer.size[axis];
        // One texel more: rounding can give a neighbour a tiny weight, and it must not be stale.
        const Range range = texels_read(along, {written[axis].first, written[axis].end});
        const bool leaves = range.first < 1 || range.end >= size;
        const bool repeats = along.edge == Edge::wrap || along.edge == Edge::mirror;
        needed[axis] =
            along.phase == Phase::tiled || (leaves && repeats)
                ? Range{0, size}
                : Range{std::clamp(range.first - 1, 0, size - 1), std::clamp(range.end + 1, 1, size)};
        if (writer.scissor) {
            needed[axis] = {std::min(needed[axis].first, (*writer.scissor)[axis].first),
                            std::max(needed[axis].end, (*writer.scissor)[axis].end)};
        }
    }
    writer.scissor = needed;
}

}  // namespace

int Pass::fetches() const {
    const auto across = static_cast<int>(input.axis[0].taps.size());
    const auto down = static_cast<int>(input.axis[1].taps.size());
    const int main = own_fetches > 0 ? own_fetches : shader == Shader::scatter ? across : across * down;
    return main + (second ? 1 : 0) + (divides_by_coverage ? 2 : 0);
}

double Pass::texels_written() const {
    const auto [x, y] = written();
    return area({x.end - x.first, y.end - y.first});
}

bool Plan::divides_by_coverage() const {
    return std::ranges::any_of(passes, &Pass::divides_by_coverage);
}

int Plan::last_reader(int image) const {
    for (int index = static_cast<int>(passes.size()) - 1; index > image; --index) {
        const Pass& pass = passes[index];
        if (pass.input.image == image || (pass.second && pass.second->image == image)) return index;
    }
    return image;
}

double Plan::fetches_per_pixel() const {
    double fetches = 0.0;
    for (const Pass& pass : passes) fetches += pass.texels_written() * pass.fetches();
    return fetches / area(frame);
}

double Plan::bytes_moved(int index) const {
    const auto bytes_of = [this](int image) {
        if (image == source_image) return 4.0 * area(frame);
        return passes[image].texels_written() * (is_last(image) ? 4 : bytes_per_texel(storage));
    };
    const Pass& pass = passes[index];
    return bytes_of(index) + bytes_of(pass.input.image) + (pass.second ? bytes_of(pass.second->image) : 0);
}

double reach(const Axis& axis) {
    double furthest = 0.0;
    for (const Tap& tap : axis.taps) furthest = std::max(furthest, std::abs(tap.offset));
    return furthest;
}

bool reads_centres(const Axis& axis) {
    if (axis.phase == Phase::cubic || axis.phase == Phase::tiled || std::fmod(axis.scale, 0.5) != 0.0)
        return false;
    for (const double position : {axis.position(0), axis.position(1)}) {
        for (const Tap& tap : axis.taps) {
            if (std::abs(std::fmod(position + axis.side(position) * tap.offset, 1.0)) != 0.5) return false;
        }
    }
    return true;
}

Range texels_read(const Axis& axis, Range written) {
    const double furthest = reach(axis);
    return {static_cast<int>(std::floor(axis.position(written.first) - furthest - 0.5)),
            static_cast<int>(std::ceil(axis.position(written.end - 1) + furthest - 0.5)) + 1};
}

void prepend_prepare(Plan& plan) {
    for (Pass& pass : plan.passes) {
        ++pass.input.image;
        if (pass.second) ++pass.second->image;
    }
    plan.passes.insert(
        plan.passes.begin(),
        {.shader = Shader::prepare, .label = "prepare", .size = plan.frame, .fills_texture = true});
}

Pass& end_with_single_fetch(Plan& plan) {
    if (plan.passes.back().shader == Shader::resample && plan.passes.back().fetches() == 1)
        return plan.passes.back();
    plan.passes.back().fills_texture = true;
    const int last = static_cast<int>(plan.passes.size()) - 1;
    return plan.passes.emplace_back(Pass{.label = "copy", .input = {.image = last}, .size = plan.frame});
}

void restrict_to(Plan& plan, const Region& region) {
    plan.passes.back().scissor = region;
    for (auto pass = plan.passes.rbegin(); pass != plan.passes.rend(); ++pass) {
        // A transform mixes whole blocks, so it needs all that comes before it.
        if (pass->shader == Shader::fft) {
            for (; pass != plan.passes.rend(); ++pass) pass->scissor.reset();
            return;
        }
        const Region written = pass->scissor.value_or(Region{});
        require(plan, pass->input, written);
        if (pass->second) require(plan, *pass->second, written);
    }
}

}  // namespace glblur::core
