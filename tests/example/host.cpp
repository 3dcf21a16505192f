// A tiny engine: draws a moving square into an sRGB texture, and blurs that into its window.
// With a number of frames as its argument, it stops after them and prints a row of the last.
// With any second argument, it takes its context from EGL.
#include <glad/gl.h>
// GLFW comes after the loader.
#include <GLFW/glfw3.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <glblur/glblur.hpp>

namespace {

constexpr int width = 320;
constexpr int height = 200;

void draw_scene(GLuint framebuffer, int frame) {
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glDisable(GL_SCISSOR_TEST);
    glClearColor(0, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_SCISSOR_TEST);  // left on: glblur does not mind
    glScissor(100 + frame % 100, 50, 100, 100);
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

void print_middle_row() {
    std::array<unsigned char, width> reds{};
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
    glReadPixels(0, height / 2, width, 1, GL_RED, GL_UNSIGNED_BYTE, reds.data());
    for (const int red : reds) std::printf("%d ", red);
}

bool render_loop(GLFWwindow* window, glblur::Blur& blur, int frames) {
    GLuint scene = 0;
    GLuint framebuffer = 0;
    glGenTextures(1, &scene);
    glBindTexture(GL_TEXTURE_2D, scene);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, scene, 0);

    for (int frame = 1; glfwWindowShouldClose(window) == GLFW_FALSE; ++frame) {
        draw_scene(framebuffer, frame);
        glblur::Target screen;
        glfwGetFramebufferSize(window, &screen.width, &screen.height);
        const glblur::Status status =
            blur.apply({.texture = scene, .width = width, .height = height}, screen, {.sigma = 8.0f});
        if (!status) std::fprintf(stderr, "%s\n", status.message());
        if (frame == frames) {
            print_middle_row();
            return status && glGetError() == GL_NO_ERROR;
        }
        glfwSwapBuffers(window);
        glfwPollEvents();
    }
    return true;
}

}  // namespace

int main(int count, char** arguments) {
    glfwInit();
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
    if (count > 2) glfwWindowHint(GLFW_CONTEXT_CREATION_API, GLFW_EGL_CONTEXT_API);
    GLFWwindow* window = glfwCreateWindow(width, height, "host", nullptr, nullptr);
    if (window == nullptr) return EXIT_FAILURE;
    glfwMakeContextCurrent(window);
    gladLoadGL(glfwGetProcAddress);
    glblur::Blur blur{glfwGetProcAddress};  // it may outlive its context
    const bool succeeded = render_loop(window, blur, count > 1 ? std::atoi(arguments[1]) : 0);
    glfwTerminate();
    return succeeded ? EXIT_SUCCESS : EXIT_FAILURE;
}
