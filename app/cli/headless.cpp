#include "cli/headless.hpp"

#include "base/failure.hpp"

#if defined(_WIN32) || defined(__APPLE__)
#include <GLFW/glfw3.h>

namespace glblur::cli {

// These systems always have a desktop, so a hidden window serves.
struct HeadlessContext::Handles {
    GLFWwindow* window = nullptr;
};

HeadlessContext::HeadlessContext(Api api, bool debug) : handles_(std::make_unique<Handles>()) {
    if (api != Api::es && glfwInit() == GLFW_TRUE) {
        glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
        glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
        glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
        glfwWindowHint(GLFW_OPENGL_DEBUG_CONTEXT, debug ? GLFW_TRUE : GLFW_FALSE);
        handles_->window = glfwCreateWindow(16, 16, "", nullptr, nullptr);
    }
    if (handles_->window == nullptr) fail("no OpenGL 3.3 was found; install a graphics driver");
    make_current();
}

HeadlessContext::~HeadlessContext() {
    glfwDestroyWindow(handles_->window);
}

void HeadlessContext::make_current() const {
    glfwMakeContextCurrent(handles_->window);
}

GLADapiproc HeadlessContext::load(const char* name) {
    return glfwGetProcAddress(name);
}

}  // namespace glblur::cli
#else
#include <glad/egl.h>

#include <array>
#include <cstdlib>
#include <vector>

namespace glblur::cli {
namespace {

// Mesa's surfaceless platform takes a GPU if it has one, and else its software renderer. Other vendors'
// GPUs are reached as devices, so the hardware devices come first.
std::vector<EGLDisplay> displays() {
    // libEGL is opened only now, so that the program starts on a machine without it.
    if (gladLoaderLoadEGL(EGL_NO_DISPLAY) == 0 || eglGetPlatformDisplayEXT == nullptr) return {};
    std::array<EGLDeviceEXT, 16> devices{};
    EGLint count = 0;
    if (eglQueryDevicesEXT != nullptr) eglQueryDevicesEXT(devices.size(), devices.data(), &count);
    std::vector<EGLDisplay> found;
    for (EGLint index = 0; index < count; ++index) {
        const char* extensions = eglQueryDeviceStringEXT(devices[index], EGL_EXTENSIONS);
        if (extensions != nullptr &&
            std::string_view(extensions).find("device_software") != std::string_view::npos)
            continue;
        found.push_back(eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, devices[index], nullptr));
    }
    if (GLAD_EGL_MESA_platform_surfaceless != 0) {
        found.push_back(
            eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr));
    }
    return found;
}

EGLContext create_context(EGLDisplay display, bool is_es, bool debug) {
    std::vector<EGLint> wishes{EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, is_es ? 0 : 3};
    if (!is_es)
        wishes.insert(wishes.end(), {EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT});
    // As EGL_KHR_create_context has it, which EGL 1.4 knows too.
    constexpr EGLint context_flags = 0x30FC;
    if (debug) wishes.insert(wishes.end(), {context_flags, 1});
    wishes.push_back(EGL_NONE);
    if (eglBindAPI(is_es ? EGL_OPENGL_ES_API : EGL_OPENGL_API) == EGL_FALSE) return EGL_NO_CONTEXT;
    return eglCreateContext(display, nullptr, EGL_NO_CONTEXT, wishes.data());
}

}  // namespace

struct HeadlessContext::Handles {
    EGLDisplay display = EGL_NO_DISPLAY;
    EGLContext context = EGL_NO_CONTEXT;
};

HeadlessContext::HeadlessContext(Api api, bool debug) : handles_(std::make_unique<Handles>()) {
    // Mesa warns of each device that it passes over.
    setenv("EGL_LOG_LEVEL", "fatal", 0);
    for (EGLDisplay display : displays()) {
        if (eglInitialize(display, nullptr, nullptr) == EGL_FALSE || gladLoaderLoadEGL(display) == 0)
            continue;
        for (const bool is_es : {false, true}) {
            if (api == (is_es ? Api::desktop : Api::es)) continue;
            *handles_ = {display, create_context(display, is_es, debug)};
            if (handles_->context != EGL_NO_CONTEXT) {
                make_current();
                return;
            }
        }
    }
    fail(
        "no OpenGL 3.3 or ES 3.0 was found through EGL; install a graphics driver, or Mesa's libegl1 and "
        "libgl1-mesa-dri");
}

HeadlessContext::~HeadlessContext() {
    if (eglGetCurrentContext() == handles_->context)
        eglMakeCurrent(handles_->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(handles_->display, handles_->context);
}

void HeadlessContext::make_current() const {
    eglMakeCurrent(handles_->display, EGL_NO_SURFACE, EGL_NO_SURFACE, handles_->context);
}

GLADapiproc HeadlessContext::load(const char* name) {
    return eglGetProcAddress(name);
}

}  // namespace glblur::cli
#endif
