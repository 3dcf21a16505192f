#include "viewer/window.hpp"

#include <GLFW/glfw3.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "platform/context.hpp"
#include "viewer/theme.hpp"

namespace glblur::viewer {
namespace {

core::Size default_size() {
    const core::Size room = platform::room_for_window();
    return {std::max(room[0] * 3 / 4, std::clamp(room[0], 640, 1280)),
            std::max(room[1] * 3 / 4, std::clamp(room[1], 400, 720))};
}

}  // namespace

Window::Window(core::Size size) {
    platform::start_glfw(true);
    if (size[0] == 0) size = default_size();
    window_ = platform::open_window(size[0], size[1], true);
    spare_ = platform::open_window(16, 16, false);
    glfwSetWindowSizeLimits(window_, 480, 320, GLFW_DONT_CARE, GLFW_DONT_CARE);
    glfwSetWindowUserPointer(window_, this);
    glfwMakeContextCurrent(window_);
    glfwSwapInterval(1);
    last_input_ = seconds();
}

Window::~Window() {
    stop_interface();
    glfwTerminate();
}

GLADapiproc Window::load(const char* name) {
    return glfwGetProcAddress(name);
}

double Window::seconds() {
    return glfwGetTime();
}

// Dear ImGui's back end passes each event on to the callback that was there before it.
void Window::listen() {
    static constexpr auto woken = [](GLFWwindow* handle) -> Input& {
        auto* window = static_cast<Window*>(glfwGetWindowUserPointer(handle));
        window->last_input_ = seconds();
        return window->input_;
    };
    const auto wake = [](GLFWwindow* handle, auto... /*details*/) { woken(handle); };
    glfwSetCursorPosCallback(window_, wake);
    glfwSetCursorEnterCallback(window_, wake);
    glfwSetMouseButtonCallback(window_, wake);
    glfwSetScrollCallback(window_, wake);
    glfwSetWindowFocusCallback(window_, wake);
    glfwSetWindowIconifyCallback(window_, wake);
    glfwSetWindowRefreshCallback(window_, wake);
    glfwSetFramebufferSizeCallback(window_, wake);
    glfwSetWindowContentScaleCallback(window_, wake);
    glfwSetCharCallback(
        window_, [](GLFWwindow* handle, unsigned character) { woken(handle).keys.push_back({character}); });
    glfwSetKeyCallback(window_, [](GLFWwindow* handle, int key, int scancode, int action, int modifiers) {
        Input& input = woken(handle);
        if (action != GLFW_PRESS) return;
        // GLFW numbers keys by their place on a US keyboard, but Ctrl+S means the key that types s.
        const char* name = key == GLFW_KEY_UNKNOWN ? nullptr : glfwGetKeyName(key, scancode);
        if (name != nullptr && name[0] >= 'a' && name[0] <= 'z') key = GLFW_KEY_A + name[0] - 'a';
        input.keys.push_back({0, key, (modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_SUPER)) != 0});
    });
    glfwSetDropCallback(window_, [](GLFWwindow* handle, int count, const char** paths) {
        woken(handle).dropped_files.assign(paths, paths + count);
    });
}

float Window::pixel_ratio() const {
    int width = 1;
    glfwGetWindowSize(window_, &width, nullptr);
    return static_cast<float>(std::max(pixels()[0], 1)) / static_cast<float>(std::max(width, 1));
}

// Starting afresh is the one way to change the font's size that every version of Dear ImGui allows.
void Window::start_interface(float scale) {
    stop_interface();
    listen();
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    if (ignores_mouse_) ImGui::GetIO().ConfigFlags |= ImGuiConfigFlags_NoMouse;
    interface_ratio_ = pixel_ratio();
    apply_theme(scale, interface_ratio_);
    ImGui_ImplGlfw_InitForOpenGL(window_, true);
    ImGui_ImplOpenGL3_Init("#version 330 core");
    interface_scale_ = scale;
}

void Window::stop_interface() {
    if (interface_scale_ == 0.0f) return;
    ImGui_ImplOpenGL3_Shutdown();
    ImGui_ImplGlfw_Shutdown();
    ImGui::DestroyContext();
    interface_scale_ = 0.0f;
}

Input Window::wait_for_input(double timeout_seconds) {
    if (timeout_seconds > 0.0) {
        glfwWaitEventsTimeout(timeout_seconds);
    } else {
        glfwPollEvents();
    }
    return std::exchange(input_, {});
}

void Window::begin_frame(float ui_scale) {
    // Where a window's units are points, as on macOS and Wayland, a chosen size is in points too.
    const float scale = ui_scale > 0.0f ? ui_scale * pixel_ratio() : platform::display_scale(window_);
    if (std::abs(scale - interface_scale_) + std::abs(pixel_ratio() - interface_ratio_) > 0.02f)
        start_interface(scale);
    ImGui_ImplOpenGL3_NewFrame();
    ImGui_ImplGlfw_NewFrame();
    ImGui::NewFrame();
}

void Window::draw_interface() {
    ImGui::Render();
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

void Window::show_frame() const {
    glfwSwapBuffers(window_);
}

bool Window::should_close() const {
    return glfwWindowShouldClose(window_) != 0;
}

void Window::close() const {
    glfwSetWindowShouldClose(window_, GLFW_TRUE);
}

bool Window::is_visible() const {
    return glfwGetWindowAttrib(window_, GLFW_ICONIFIED) == 0 && core::area(pixels()) > 0.0;
}

bool Window::is_shift_down() const {
    const auto is_down = [this](int left, int right) {
        return glfwGetKey(window_, left) == GLFW_PRESS || glfwGetKey(window_, right) == GLFW_PRESS;
    };
    return is_down(GLFW_KEY_LEFT_SHIFT, GLFW_KEY_RIGHT_SHIFT) &&
           !is_down(GLFW_KEY_LEFT_CONTROL, GLFW_KEY_RIGHT_CONTROL);
}

core::Size Window::pixels() const {
    core::Size size{};
    glfwGetFramebufferSize(window_, size.data(), &size[1]);
    return size;
}

void Window::set_title(const std::string& title) {
    if (title != std::exchange(title_, title)) glfwSetWindowTitle(window_, title.c_str());
}

void Window::copy_to_clipboard(const std::string& text) const {
    glfwSetClipboardString(window_, text.c_str());
}

void Window::make_spare_context_current(bool is_current) const {
    glfwMakeContextCurrent(is_current ? spare_ : nullptr);
}

}  // namespace glblur::viewer
