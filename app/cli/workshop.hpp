// The one GL context of `glblur apply`. It opens only when it is needed, so bad input is refused at once.
#pragma once

#include "image/read.hpp"
#include "picture/blurrer.hpp"
#include "platform/context.hpp"

namespace glblur::cli {

class Workshop {
public:
    // If the first picture takes a while to decode, GL starts meanwhile.
    image::Loaded read(const std::string& path, const picture::Settings& settings);

    // On the CPU, with a notice, if there is no GL.
    picture::Blurrer& blurrer(const Options& options);

    // Throws Failure if there is no GL.
    gl::Engine& engine();

private:
    std::optional<platform::HeadlessContext> context_;
    std::unique_ptr<gl::Engine> engine_;
    std::optional<picture::Blurrer> blurrer_;
};

}  // namespace glblur::cli
