#include "gl/pool.hpp"
#include "gl/state_guard.hpp"

#include <algorithm>

namespace glblur::gl {
namespace {

// Room for a whole mip chain or for two views, but not for the trail that resizing a window leaves.
constexpr double most_frames_held = 3.0;
constexpr std::size_t most_workspaces = 16;
constexpr long calls_until_expiry = 1000;

// Borders vary with sigma by a few texels.
constexpr int growth_step = 16;

constexpr std::array<GLenum, 4> storage_formats{GL_RGBA16F, GL_RGBA32F, GL_SRGB8_ALPHA8, GL_RGBA8};

}  // namespace

void Pool::open(core::Size frame, bool keep) {
    const auto found = std::ranges::find(workspaces_, frame, &Workspace::frame);
    if (found == workspaces_.end()) {
        workspaces_.push_front({.frame = frame});
    } else {
        workspaces_.splice(workspaces_.begin(), workspaces_, found);
    }
    workspaces_.front().last_used = ++calls_;
    workspaces_.front().is_kept |= keep;

    double total = 0.0;
    double largest = 0.0;
    std::size_t count = 0;
    workspaces_.remove_if([&](const Workspace& workspace) {
        total += core::area(workspace.frame);
        largest = std::max(largest, core::area(workspace.frame));
        const bool expired = !workspace.is_kept && calls_ - workspace.last_used > calls_until_expiry;
        return expired || total > most_frames_held * largest || ++count > most_workspaces;
    });
}

void Pool::require(core::Slot slot, core::Storage storage, core::Size size) {
    core::Size& needed = workspaces_.front().entries[{slot, storage}].needed;
    for (const int axis : core::axes) {
        // One texel more for the guard: see has_guard() in runner.cpp.
        const int roomy = std::min((size[axis] / growth_step + 1) * growth_step, gl_.max_texture_size);
        needed[axis] = std::max({needed[axis], size[axis], slot.is_exact() ? 0 : roomy});
    }
}

Status Pool::allocate() {
    for (auto& [key, entry] : workspaces_.front().entries) {
        if (entry.canvas.size == entry.needed) continue;
        entry.canvas = {};
        const UnpackGuard guard(gl_);
        Result<Canvas> canvas = make_canvas(gl_, entry.needed, storage_formats[static_cast<int>(key.second)]);
        if (!canvas) {
            // Forget the need, so that a smaller request can still succeed.
            workspaces_.pop_front();
            return canvas.status();
        }
        entry.canvas = std::move(*canvas);
        label(gl_, GL_TEXTURE, entry.canvas.texture, "glblur intermediate");
    }
    return {};
}

const Canvas& Pool::canvas(core::Slot slot, core::Storage storage) const {
    return workspaces_.front().entries.find({slot, storage})->second.canvas;
}

}  // namespace glblur::gl
