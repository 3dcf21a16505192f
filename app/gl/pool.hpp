// The intermediate textures. Each frame size has a workspace whose textures only grow, so that a change of
// sigma soon allocates nothing. Workspaces are dropped to keep the total bounded.
#pragma once

#include <list>
#include <map>

#include "gl/object.hpp"
#include "plan/slots.hpp"

namespace glblur::gl {

class Pool {
public:
    explicit Pool(const Context& gl) : gl_(gl) {}

    // Makes the workspace of this size the current one. One that is kept never expires from disuse.
    void open(core::Size frame, bool keep);

    // Notes a need; allocate() then meets all that were noted.
    void require(core::Slot slot, core::Storage storage, core::Size size);
    Status allocate();

    [[nodiscard]] const Canvas& canvas(core::Slot slot, core::Storage storage) const;

private:
    struct Entry {
        core::Size needed{};
        Canvas canvas;
    };
    struct Workspace {
        core::Size frame{};
        long last_used = 0;
        bool is_kept = false;
        std::map<std::pair<core::Slot, core::Storage>, Entry> entries{};
    };

    const Context& gl_;
    std::list<Workspace> workspaces_;  // the most recent first
    long calls_ = 0;
};

}  // namespace glblur::gl
