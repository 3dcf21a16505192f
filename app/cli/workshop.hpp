// The one GL context of `glblur apply`. It opens only when it is needed, so bad input is refused at once.
#pragma once

#include "cli/headless.hpp"
#include "image/blurrer.hpp"
#include "image/read.hpp"

namespace glblur::cli {

class Workshop {
public:
    // If the first picture takes a while to decode, GL starts meanwhile.
    image::Loaded read(const std::string& path, const image::Settings& settings);

    // On the CPU, with a notice, if there is no GL.
    image::Blurrer& blurrer(const Options& options);

    // Throws Failure if there is no GL.
    gl::Engine& engine();

private:
    std::optional<HeadlessContext> context_;
    std::unique_ptr<gl::Engine> engine_;
    std::optional<image::Blurrer> blurrer_;
};

}  // namespace glblur::cli
