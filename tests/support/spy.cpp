#include "support/spy.hpp"

#include <algorithm>
#include <array>

#include "platform/context.hpp"

namespace glblur::test {
namespace {

Spy spy;

template <std::size_t Length>
struct Name {
    // NOLINTNEXTLINE(modernize-avoid-c-arrays): a string literal is one
    constexpr Name(const char (&literal)[Length]) { std::copy_n(literal, Length, text.begin()); }
    std::array<char, Length> text{};
};

template <Name Called, class Returned = void, class... Arguments>
Returned pass_on(Arguments... arguments) {
    ++spy.calls[Called.text.data()];
    return reinterpret_cast<Returned (*)(Arguments...)>(platform::HeadlessContext::load(Called.text.data()))(
        arguments...);
}

template <Name Called, int Change>
void count_names(GLsizei count, GLuint* names) {
    spy.live_objects += Change * count;
    pass_on<Called>(count, names);
}

void delete_textures(GLsizei count, GLuint* names) {
    std::for_each_n(names, count, [](GLuint name) { spy.texels.erase(name); });
    count_names<"glDeleteTextures", -1>(count, names);
}

void define_image(GLenum target, GLint level, GLint format, GLsizei width, GLsizei height, GLint border,
                  GLenum layout, GLenum type, const void* pixels) {
    if (spy.is_out_of_memory) return;
    GLint texture = 0;
    pass_on<"glGetIntegerv">(GLenum{GL_TEXTURE_BINDING_2D}, &texture);
    spy.texels[texture] = 1.0 * width * height;
    pass_on<"glTexImage2D">(target, level, format, width, height, border, layout, type, pixels);
}

template <Name Called, class... Arguments>
GLuint create(Arguments... arguments) {
    ++spy.live_objects;
    return pass_on<Called, GLuint>(arguments...);
}

template <Name Called>
void destroy(GLuint name) {
    --spy.live_objects;
    pass_on<Called>(name);
}

template <Name Called>
void push_group(GLenum source, GLuint id, GLsizei length, const GLchar* text) {
    spy.debug_groups.emplace_back(text);
    pass_on<Called>(source, id, length, text);
}

void set_source(GLuint shader, GLsizei count, const GLchar* const* texts, const GLint* lengths) {
    spy.shader_sources.emplace_back(texts[0]);
    pass_on<"glShaderSource">(shader, count, texts, lengths);
}

const char* get_string(GLenum name) {
    return name == GL_VERSION && spy.version != nullptr ? spy.version
                                                        : pass_on<"glGetString", const char*>(name);
}

const char* get_extension(GLenum name, GLuint index) {
    const char* extension = pass_on<"glGetStringi", const char*>(name, index);
    return spy.hidden_extensions.contains(extension) ? "GL_hidden" : extension;
}

template <class Function>
GLADapiproc entry(Function* function) {
    return reinterpret_cast<GLADapiproc>(function);
}

}  // namespace

Spy& Spy::fresh() {
    return spy = Spy{};
}

double Spy::texels_held() const {
    double sum = 0.0;
    for (const auto& [texture, count] : texels) sum += count;
    return sum;
}

GLADapiproc Spy::load(const char* name) {
    static const std::map<std::string, GLADapiproc> watched{
        {"glGenTextures", entry(count_names<"glGenTextures", 1>)},
        {"glDeleteTextures", entry(delete_textures)},
        {"glGenFramebuffers", entry(count_names<"glGenFramebuffers", 1>)},
        {"glDeleteFramebuffers", entry(count_names<"glDeleteFramebuffers", -1>)},
        {"glGenSamplers", entry(count_names<"glGenSamplers", 1>)},
        {"glDeleteSamplers", entry(count_names<"glDeleteSamplers", -1>)},
        {"glGenVertexArrays", entry(count_names<"glGenVertexArrays", 1>)},
        {"glDeleteVertexArrays", entry(count_names<"glDeleteVertexArrays", -1>)},
        {"glGenBuffers", entry(count_names<"glGenBuffers", 1>)},
        {"glDeleteBuffers", entry(count_names<"glDeleteBuffers", -1>)},
        {"glCreateProgram", entry(create<"glCreateProgram">)},
        {"glDeleteProgram", entry(destroy<"glDeleteProgram">)},
        {"glCreateShader", entry(create<"glCreateShader", GLenum>)},
        {"glDeleteShader", entry(destroy<"glDeleteShader">)},
        {"glShaderSource", entry(set_source)},
        {"glTexImage2D", entry(define_image)},
        {"glPushDebugGroup", entry(push_group<"glPushDebugGroup">)},
        {"glPushDebugGroupKHR", entry(push_group<"glPushDebugGroupKHR">)},
        {"glGetString", entry(get_string)},
        {"glGetStringi", entry(get_extension)},
        {"glIsEnabled", entry(pass_on<"glIsEnabled", GLboolean, GLenum>)},
        {"glFinish", entry(pass_on<"glFinish">)},
        {"glClientWaitSync", entry(pass_on<"glClientWaitSync", GLenum, GLsync, GLbitfield, GLuint64>)},
        {"glReadPixels",
         entry(pass_on<"glReadPixels", void, GLint, GLint, GLsizei, GLsizei, GLenum, GLenum, void*>)},
    };
    const auto found = watched.find(name);
    return found != watched.end() ? found->second : platform::HeadlessContext::load(name);
}

}  // namespace glblur::test
