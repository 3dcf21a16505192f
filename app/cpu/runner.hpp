// Runs a plan with vector instructions and threads. Each thread takes a strip, and pulls its rows through the
// passes, so no large image is ever held in floats.
#pragma once

#include <functional>
#include <span>

#include "cpu/vectors.hpp"

namespace glblur::cpu {

// Rows are interleaved floats, with spare_elements after them. Both are called from several threads at once.
using ReadRow = std::function<void(int y, float* row)>;
using WriteRow = std::function<void(int y, float* row)>;

// `on_progress` is called on this thread, with the share that is done.
void run(std::span<const Line> lines, core::Size frame, int channels, const ReadRow& read,
         const WriteRow& write, const std::function<void(double)>& on_progress = {});

}  // namespace glblur::cpu
