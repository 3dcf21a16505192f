// The part of the state that is kept between runs, in the user's config folder.
#pragma once

#include <filesystem>

#include "viewer/state.hpp"

namespace glblur::viewer {

class Preferences {
public:
    Preferences();

    // A damaged file is set aside under another name, and a notice says so.
    void load(State& state, image::Notices& notices);

    // Throws Failure. Leaves a later version's file alone.
    void save(const State& state) const;

private:
    std::filesystem::path path_;
    bool may_write_ = true;
};

}  // namespace glblur::viewer
