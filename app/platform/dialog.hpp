// The desktop's own file dialog.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace glblur::platform {

struct FileQuestion {
    std::string title;
    bool saves = false;
    std::filesystem::path suggestion;
};

// Whether there may be one. Elsewhere than on macOS, ask_for_file() may be called from any thread.
bool has_file_dialog();
#ifdef __APPLE__
inline constexpr bool dialog_needs_main_thread = true;
#else
inline constexpr bool dialog_needs_main_thread = false;
#endif

// Waits for the answer: empty if the user cancels, and none if no dialog could be shown.
std::optional<std::string> ask_for_file(const FileQuestion& question);

}  // namespace glblur::platform
