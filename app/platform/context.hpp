// All the program's GL contexts come from here: with a window, or headless, which on Linux needs no display.
#pragma once

#include <array>
#include <memory>

struct GLFWwindow;

namespace glblur::platform {

using GlFunction = void (*)();

// These two throw Failure. A hidden window is only there for its context.
void start_glfw(bool shows_windows);
GLFWwindow* open_window(int width, int height, bool is_visible, bool debug = false);

// The scale that the desktop wants for this window, and the room for a new one, in a window's units.
float display_scale(GLFWwindow* window);
std::array<int, 2> room_for_window();

enum class Api { desktop, es, either };

class HeadlessContext {
public:
    // Makes it current. Throws Failure if there is no GL.
    explicit HeadlessContext(Api api = Api::either, bool debug = false);
    HeadlessContext(const HeadlessContext&) = delete;
    HeadlessContext& operator=(const HeadlessContext&) = delete;
    ~HeadlessContext();

    void make_current() const;

    // The loader for any such context.
    static GlFunction load(const char* name);

private:
    struct Handles;
    std::unique_ptr<Handles> handles_;
};

}  // namespace glblur::platform
