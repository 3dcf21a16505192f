#include "viewer/window.hpp"

#include <GLFW/glfw3.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

#include <algorithm>

#include "base/failure.hpp"
#include "viewer/theme.hpp"

namespace glblur::viewer {
namespace {

std::string last_glfw_error() {
    const char* description = nullptr;
    glfwGetError(&description);
    return description != nullptr ? description : "no reason given";
}

// X11 often reports no scale for a 4K display.
float monitor_scale() {
    GLFWmonitor* monitor = glfwGetPrimaryMonitor();
    const GLFWvidmode* mode = monitor != nullptr ? glfwGetVideoMode(monitor) : nullptr;
    if (mode == nullptr) return 1.0f;
    float scale = 1.0f;
    glfwGetMonitorContentScale(monitor, &scale, nullptr);
    return scale <= 1.0f && mode->height >= 2000 ? 2.0f : std::max(scale, 1.0f);
}

core::Size default_size() {
    core::Size room{};
    if (GLFWmonitor* monitor = glfwGetPrimaryMonitor())
        glfwGetMonitorWorkarea(monitor, nullptr, nullptr, room.data(), &room[1]);
    return {std::max(room[0] * 3 / 4, std::clamp(room[0], 640, 1280)),
            std::max(room[1] * 3 / 4, std::clamp(room[1], 400, 720))};
}

}  // namespace

Window::Window(core::Size size) {
    if (glfwInit() == GLFW_FALSE) {
        fail("there is no display to open a window on (", last_glfw_error(),
             "); use a desktop, or `glblur apply`, which needs none");
    }
    if (size[0] == 0) size = default_size();
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
    glfwWindowHint(GLFW_DEPTH_BITS, 0);
    glfwWindowHint(GLFW_STENCIL_BITS, 0);
    window_ = glfwCreateWindow(size[0], size[1], "glblur", nullptr, nullptr);
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    if (window_ != nullptr) spare_ = glfwCreateWindow(16, 16, "", nullptr, nullptr);
    if (spare_ == nullptr) {
        const std::string reason = last_glfw_error();
        glfwTerminate();
        fail("the viewer needs OpenGL 3.3 (", reason, "); update the graphics driver, or use `glblur apply`");
    }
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

float Window::display_scale() const {
    float scale = 1.0f;
    glfwGetWindowContentScale(window_, &scale, nullptr);
    return scale > 1.0f ? scale : monitor_scale();
}

// Starting afresh is the one way to change the font's size that every version of Dear ImGui allows.
void Window::start_interface(float scale) {
    stop_interface();
    listen();
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    if (ignores_mouse_) ImGui::GetIO().ConfigFlags |= ImGuiConfigFlags_NoMouse;
    int width = 1;
    glfwGetWindowSize(window_, &width, nullptr);
    apply_theme(scale, static_cast<float>(std::max(pixels()[0], 1)) / static_cast<float>(std::max(width, 1)));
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
    const float scale = ui_scale > 0.0f ? ui_scale : display_scale();
    if (scale != interface_scale_) start_interface(scale);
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
