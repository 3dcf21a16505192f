// Blurs whole pictures with the CPU runner.
#pragma once

#include <functional>

#include "picture/settings.hpp"

namespace glblur::picture {

// Whether the runner can do it. Effects, turned blurs, FFT and Kawase need GL.
bool runs_on_cpu(const Settings& settings);

// `options` are from options_for(). `output` has the input's size, and says which layout and curves the
// result has.
void blur_on_cpu(const Image& input, Options options, Image& output,
                 const std::function<void(double)>& on_progress = {});

}  // namespace glblur::picture
