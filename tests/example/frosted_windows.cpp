// Frosted Dear ImGui windows over a scene. All that a host needs is Backdrop and frost_this_window().
// With a file name as its argument, it writes its third frame there, as PPM, and stops.
#include <glad/gl.h>
// GLFW comes after the loader.
#include <GLFW/glfw3.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

#include <cstdio>
#include <cstdlib>
#include <glblur/glblur.hpp>
#include <vector>

namespace {

struct Backdrop {
    glblur::Blur blur{glfwGetProcAddress};
    glblur::Source scene{};
    std::vector<glblur::Glass> cards{};

    // Call between ImGui::Begin and ImGui::End. Dear ImGui counts points from the top, and GL pixels from the
    // bottom.
    void frost_this_window() {
        const ImVec2 scale = ImGui::GetIO().DisplayFramebufferScale;
        const ImVec2 corner = ImGui::GetWindowPos();
        const ImVec2 size = ImGui::GetWindowSize();
        cards.push_back({corner.x * scale.x, (ImGui::GetIO().DisplaySize.y - corner.y - size.y) * scale.y,
                         size.x * scale.x, size.y * scale.y, ImGui::GetStyle().WindowRounding * scale.x});
    }

    // Call before Dear ImGui draws: the scene, and then one blur for all the windows.
    glblur::Status draw(const glblur::Target& screen) {
        glblur::Status status = blur.apply(scene, screen, {});
        if (status) status = blur.apply(scene, screen, {.sigma = 16.0f}, cards);
        cards.clear();
        return status;
    }
};

constexpr int width = 640;
constexpr int height = 400;

glblur::Source make_scene() {
    std::vector<GLubyte> pixels;
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            const int light = (x / 8 + y / 8) % 2 == 0 ? 255 : 40;
            for (const int value : {light * x / width, light * y / height, light, 255})
                pixels.push_back(static_cast<GLubyte>(value));
        }
    }
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 pixels.data());
    return {.texture = texture, .width = width, .height = height};
}

bool save_frame(const char* path) {
    std::vector<GLubyte> row(3UL * width);
    std::FILE* file = std::fopen(path, "wb");
    if (file == nullptr) return false;
    std::fprintf(file, "P6 %d %d 255\n", width, height);
    for (int y = height - 1; y >= 0; --y) {
        glReadPixels(0, y, width, 1, GL_RGB, GL_UNSIGNED_BYTE, row.data());
        std::fwrite(row.data(), 1, row.size(), file);
    }
    return std::fclose(file) == 0;
}

bool run(GLFWwindow* window, const char* path) {
    Backdrop backdrop{.scene = make_scene()};
    for (int frame = 1; glfwWindowShouldClose(window) == GLFW_FALSE; ++frame) {
        ImGui_ImplOpenGL3_NewFrame();
        ImGui_ImplGlfw_NewFrame();
        ImGui::NewFrame();
        for (const float left : {40.0f, 340.0f}) {
            ImGui::SetNextWindowPos({left, 40 + left / 3}, ImGuiCond_Once);
            ImGui::SetNextWindowSize({260, 180}, ImGuiCond_Once);
            ImGui::SetNextWindowBgAlpha(0.3f);
            ImGui::Begin(left < 100 ? "Inventory" : "Map");
            backdrop.frost_this_window();
            ImGui::TextUnformatted("Drag me");
            ImGui::End();
        }
        ImGui::Render();
        glblur::Target screen;
        glfwGetFramebufferSize(window, &screen.width, &screen.height);
        if (const glblur::Status status = backdrop.draw(screen); !status)
            std::fprintf(stderr, "%s\n", status.message());
        ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
        if (path != nullptr && frame == 3) return save_frame(path);
        glfwSwapBuffers(window);
        glfwPollEvents();
    }
    return true;
}

}  // namespace

int main(int count, char** arguments) {
    glfwInit();
    glfwWindowHint(GLFW_RESIZABLE, GLFW_FALSE);
    glfwWindowHint(GLFW_COCOA_RETINA_FRAMEBUFFER, GLFW_FALSE);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    for (const int hint : {GLFW_CONTEXT_VERSION_MAJOR, GLFW_CONTEXT_VERSION_MINOR}) glfwWindowHint(hint, 3);
    GLFWwindow* window = glfwCreateWindow(width, height, "frosted windows", nullptr, nullptr);
    if (window == nullptr) return EXIT_FAILURE;
    glfwMakeContextCurrent(window);
    gladLoadGL(glfwGetProcAddress);
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui::GetStyle().WindowRounding = 10.0f;
    ImGui_ImplGlfw_InitForOpenGL(window, true);
    ImGui_ImplOpenGL3_Init("#version 330 core");
    const bool succeeded = run(window, count > 1 ? arguments[1] : nullptr);
    glfwTerminate();
    return succeeded ? EXIT_SUCCESS : EXIT_FAILURE;
}
