#include "cli/progress.hpp"

#include <algorithm>
#include <cstdio>

#include "platform/system.hpp"

namespace glblur::cli {

ProgressBar::ProgressBar() : is_on_terminal_(platform::has_terminal()) {}

void ProgressBar::show(double share, const std::string& label) {
    const auto now = std::chrono::steady_clock::now();
    if (!is_on_terminal_ || (is_shown_ && now - last_shown_ < std::chrono::milliseconds(50))) return;
    constexpr int width = 24;
    const int filled = std::clamp(static_cast<int>(share * width), 0, width);
    const std::string bar = std::string(filled, '#') + std::string(width - filled, '.');
    // Line wrap is off for the moment, so that a long label cannot leave lines behind.
    std::fprintf(stderr, "\r\033[?7l[%s] %3d%% %s\033[K\033[?7h", bar.c_str(),
                 static_cast<int>(100.0 * share), label.c_str());
    is_shown_ = true;
    last_shown_ = now;
}

void ProgressBar::clear() {
    if (is_shown_) std::fputs("\r\033[K", stderr);
    is_shown_ = false;
}

}  // namespace glblur::cli
