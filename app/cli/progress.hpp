// A progress bar on standard error, if that is a terminal.
#pragma once

#include <chrono>
#include <string>

namespace glblur::cli {

class ProgressBar {
public:
    ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar() { clear(); }

    void show(double share, const std::string& label);

    // Before anything else is printed.
    void clear();

    [[nodiscard]] bool is_on_terminal() const { return is_on_terminal_; }

private:
    bool is_on_terminal_;
    bool is_shown_ = false;
    std::chrono::steady_clock::time_point last_shown_{};
};

}  // namespace glblur::cli
