// The GLFW window, its GL context, Dear ImGui, and the input that arrived since the last frame.
#pragma once

#include <string>
#include <vector>

#include "gl/context.hpp"
#include "plan/plan.hpp"

struct GLFWwindow;

namespace glblur::viewer {

// A typed character, or else a GLFW key. Characters follow the keyboard's layout.
struct KeyPress {
    unsigned character = 0;
    int key = 0;
    bool with_control = false;

    bool operator==(const KeyPress&) const = default;
};

struct Input {
    std::vector<KeyPress> keys;
    std::vector<std::string> dropped_files;
};

class Window {
public:
    // A size of 0 suits the display. Throws Failure.
    explicit Window(core::Size size);
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;
    ~Window();

    static GLADapiproc load(const char* name);
    static double seconds();

    // Returns at once if `timeout_seconds` is 0.
    Input wait_for_input(double timeout_seconds);
    [[nodiscard]] double seconds_since_input() const { return seconds() - last_input_; }

    void ignore_mouse() { ignores_mouse_ = true; }
    void begin_frame(float ui_scale);
    static void draw_interface();
    void show_frame() const;

    [[nodiscard]] bool should_close() const;
    void close() const;
    [[nodiscard]] bool is_visible() const;
    [[nodiscard]] bool is_shift_down() const;
    [[nodiscard]] core::Size pixels() const;
    void set_title(const std::string& title);
    void copy_to_clipboard(const std::string& text) const;

    // A second context, for one worker thread at a time.
    void make_spare_context_current(bool is_current) const;

private:
    void listen();
    void start_interface(float scale);
    void stop_interface();
    [[nodiscard]] float pixel_ratio() const;

    GLFWwindow* window_ = nullptr;
    GLFWwindow* spare_ = nullptr;
    Input input_;
    double last_input_ = 0.0;
    bool ignores_mouse_ = false;
    float interface_scale_ = 0.0f;
    float interface_ratio_ = 0.0f;
    std::string title_;
};

}  // namespace glblur::viewer
