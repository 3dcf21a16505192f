// glblur_mini.h: a true Gaussian blur at any sigma, for OpenGL 3.3 and ES 3.0, in C99 or C++.
//
//     glblur_mini* blur = glblur_mini_create(glfwGetProcAddress);   // or eglGetProcAddress; once
//     glblur_mini_apply(blur, texture, framebuffer, width, height, sigma);   // framebuffer 0 is the window
//     glblur_mini_destroy(blur);                                    // while the context is current
//
// In one file, #define GLBLUR_MINI_IMPLEMENTATION before including this, and link the maths library. It needs no
// GL header. Without that define you have the planner alone, glblur_mini_make_plan(), with no GL.
//
// Sigma is in pixels, from 0 to 1000, and may change every frame: only a new size allocates. For values up to
// white the result is within one 8-bit code of the exact blur in linear light. Edges are clamped, and alpha is
// premultiplied. sRGB and float formats hold light; any other texture or window is taken to hold sRGB codes.
//
// The framebuffer has one colour attachment, which may be the texture. All state that is touched is put back.
// Polygon mode, logic op and clip control must be at their defaults. On ES it needs half-float targets.
//
// Use this freely, with no attribution.
#ifndef GLBLUR_MINI_H
#define GLBLUR_MINI_H

#include <math.h>

enum { GLBLUR_MINI_FETCH, GLBLUR_MINI_FOUR, GLBLUR_MINI_LINE };  // one fetch, four, or a Gaussian line
enum { GLBLUR_MINI_IMAGES = 15, GLBLUR_MINI_PASSES = 16, GLBLUR_MINI_TARGET = -1 };

// Each pass reads what the one before it wrote, or the source. Coordinates run from 0 to 1.
typedef struct {
    float map[4];   // uv * map.xy + map.zw is the place in the input
    float taps[4];  // xy: the offset of four fetches, or a line's step; z, w: a line's sigma and first texel
    float mode[4];  // x: the kind; y: 1 to decode sRGB; z is unused; w: set it to 1 to encode sRGB
    int image;      // what it writes: an RGBA16F image, whose size depends only on the frame's; or the target
    int width, height;
} glblur_mini_pass;

typedef struct {
    glblur_mini_pass passes[GLBLUR_MINI_PASSES];
    int count, frame[2], level[2];
} glblur_mini_plan;

static inline void glblur_mini_add(glblur_mini_plan* plan, int kind, int image, int level_x, int level_y,
                                   double step_x, double step_y, double sigma) {
    glblur_mini_pass* pass = &plan->passes[plan->count++];
    for (int axis = 0; axis < 2; ++axis) {
        const int from = plan->level[axis], to = axis ? level_y : level_x;
        const int input = ((plan->frame[axis] - 1) >> from) + 1 + (from ? 4 : 0);
        const int output = ((plan->frame[axis] - 1) >> to) + 1 + (to ? 4 : 0);
        const double scale = ldexp(1.0, to - from);
        pass->map[axis] = (float)(output * scale / input);
        pass->map[axis + 2] = (float)(((from ? 2 : 0) - (to ? 2 : 0) * scale) / input);
        pass->taps[axis] = (float)((axis ? step_y : step_x) / input);
        *(axis ? &pass->height : &pass->width) = output;
    }
    pass->taps[2] = (float)sigma;
    // A line that halves the image is centred between two texels.
    pass->taps[3] = kind == GLBLUR_MINI_LINE && level_x + level_y > plan->level[0] + plan->level[1] ? 0.5f : 0;
    pass->mode[0] = (float)kind;
    pass->mode[1] = pass->mode[2] = pass->mode[3] = 0;
    pass->image = image;
    plan->level[0] = level_x;
    plan->level[1] = level_y;
}

// Halves the frame until sigma is 2 to 4 texels, runs the two Gaussian lines there, and doubles back. Resampling
// blurs too, so its variance is taken off sigma's, and nothing pops as the levels change. Each level has a border
// of two texels, which makes clamping there the same as clamping the frame.
// Returns what is wrong with the arguments, or null.
static inline const char* glblur_mini_make_plan(glblur_mini_plan* plan, int width, int height, float sigma,
                                                int decodes) {
    double variance = (double)sigma * sigma;
    int levels = 0;
    plan->count = plan->level[0] = plan->level[1] = 0;
    plan->frame[0] = width;
    plan->frame[1] = height;
    if (!(sigma >= 0 && sigma <= 1000)) return "sigma must be from 0 to 1000";
    if (width < 1 || height < 1 || width > 65536 || height > 65536) return "the size must be from 1 to 65536";
    if (decodes) {
        // First, because a filtered fetch would mix codes.
        glblur_mini_add(plan, GLBLUR_MINI_FETCH, 14, 0, 0, 0, 0, 0);
        plan->passes[0].mode[1] = 1;
    }
    if (sigma >= 2.625f && sigma < 4) {
        // Too narrow for a plain halving, so the lines do that, and [1 5 10 10 5 1] doubles back.
        glblur_mini_add(plan, GLBLUR_MINI_LINE, 13, 1, 0, 1, 0, sqrt(variance - 1.25));
        glblur_mini_add(plan, GLBLUR_MINI_LINE, 1, 1, 1, 0, 1, sqrt(variance - 1.25));
        glblur_mini_add(plan, GLBLUR_MINI_FOUR, GLBLUR_MINI_TARGET, 0, 0, 0.375, 0.375, 0);
        return 0;
    }
    // Each halving with [1 3 3 1], and each doubling, adds 0.75 squared texels of its finer level.
    for (; levels < 6 && sigma >= (float)(4 << levels); ++levels) {
        glblur_mini_add(plan, GLBLUR_MINI_FOUR, levels + 1, levels + 1, levels + 1, 0.75, 0.75, 0);
        variance -= ldexp(1.5, 2 * levels);
    }
    // A wide blur is smooth enough to skip level 1 on the way back, which adds 1 less.
    const int skips = sigma >= 24;
    const double rest = ldexp(sqrt(variance + skips), -levels);
    glblur_mini_add(plan, GLBLUR_MINI_LINE, levels ? levels + 6 : 0, levels, levels, 1, 0, rest);
    glblur_mini_add(plan, GLBLUR_MINI_LINE, levels ? levels : GLBLUR_MINI_TARGET, levels, levels, 0, 1, rest);
    while (levels-- > 0) {
        if (levels == 1 && skips) continue;
        glblur_mini_add(plan, GLBLUR_MINI_FETCH, levels ? levels : GLBLUR_MINI_TARGET, levels, levels, 0, 0, 0);
    }
    return 0;
}

// Finds the size of every image, so that all can be made at once.
static inline void glblur_mini_image_sizes(int sizes[GLBLUR_MINI_IMAGES][2], int width, int height) {
    for (int turn = 0; turn < 8; ++turn) {
        glblur_mini_plan plan;
        glblur_mini_make_plan(&plan, width, height, turn == 1 ? 3.0f : (float)(1 << turn), 1);
        for (int index = 0; index + 1 < plan.count; ++index) {
            sizes[plan.passes[index].image][0] = plan.passes[index].width;
            sizes[plan.passes[index].image][1] = plan.passes[index].height;
        }
    }
}

#ifdef __cplusplus
extern "C" {
#endif
typedef struct glblur_mini glblur_mini;
typedef void (*glblur_mini_function)(void);

// Null if no OpenGL 3.3 or ES 3.0 context is current. Cast a loader that returns void*, as SDL 2's does.
glblur_mini* glblur_mini_create(glblur_mini_function (*load)(const char* name));
// Nonzero on success. Otherwise nothing is drawn, and glblur_mini_error() says why.
int glblur_mini_apply(glblur_mini* blur, unsigned texture, unsigned framebuffer, int width, int height, float sigma);
const char* glblur_mini_error(const glblur_mini* blur);
void glblur_mini_destroy(glblur_mini* blur);
#ifdef __cplusplus
}
#endif
#endif

#if defined(GLBLUR_MINI_IMPLEMENTATION) && !defined(GLBLUR_MINI_IMPLEMENTED)
#define GLBLUR_MINI_IMPLEMENTED
#include <stdlib.h>
#include <string.h>

static const char glblur_mini_vertex_shader[] =
    "uniform vec4 settings[2];\n"
    "out vec2 place;\n"
    "out vec4 taps;\n"
    "void main() {\n"
    "    vec2 uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;\n"
    "    place = uv * settings[0].xy + settings[0].zw;\n"
    "    taps = settings[1];\n"
    "    gl_Position = vec4(uv * 2.0 - 1.0, 0.0, 1.0);\n"
    "}\n";

static const char glblur_mini_fragment_shader[] =
    "uniform highp sampler2D image;\n"
    "in vec2 place;\n"
    "in vec4 taps;\n"
    "out vec4 color;\n"
    "vec4 fetch(vec2 at) { return textureLod(image, at, 0.0); }\n"
    "vec3 to_light(vec3 c) {\n"
    "    return mix(pow((max(c, 0.04045) + 0.055) / 1.055, vec3(2.4)), c / 12.92, step(c, vec3(0.04045)));\n"
    "}\n"
    "vec3 to_codes(vec3 c) {\n"
    "    return mix(1.055 * pow(max(c, 0.0031308), vec3(1.0 / 2.4)) - 0.055, c * 12.92, step(c, vec3(0.0031308)));\n"
    "}\n"
    // Two texels to a fetch, placed on the grid of 1/256 that a GPU's filter has. That grid would lose a tiny
    // weight beside a large one, so below sigma 0.6 each texel is fetched alone.
    "vec4 gaussian(vec2 at, vec2 stride, float sigma, float first) {\n"
    "    float falloff = -0.5 / max(sigma * sigma, 0.01);\n"
    "    float pairs = step(0.6, sigma);\n"
    "    vec4 sum = vec4(0.0);\n"
    "    float total = 0.0;\n"
    "    for (float inner = first; inner - 0.5 <= 4.0 * sigma; inner += 1.0 + pairs) {\n"
    "        float outer = exp(falloff * (inner + 1.0) * (inner + 1.0)) * pairs;\n"
    "        float weight = exp(falloff * inner * inner) * min(inner + 0.5, 1.0) + outer;\n"
    "        vec2 offset = stride * (inner + floor(256.0 * outer / weight + 0.5) / 256.0);\n"
    "        sum += (fetch(at - offset) + fetch(at + offset)) * weight;\n"
    "        total += 2.0 * weight;\n"
    "    }\n"
    "    return sum / total;\n"
    "}\n"
    "vec4 blurred(vec2 at) {\n"
    "    if (KIND == 2.0) return gaussian(at, taps.xy, taps.z, taps.w);\n"
    "    if (KIND == 0.0) return fetch(at);\n"
    "    vec2 across = vec2(taps.x, -taps.y);\n"
    "    return (fetch(at - taps.xy) + fetch(at + taps.xy) + fetch(at - across) + fetch(at + across)) * 0.25;\n"
    "}\n"
    "void main() {\n"
    // The gain evens out GPUs that cut half floats off and those that round them.
    "    color = blurred(place) * 1.00017;\n"
    "    if (CURVE == 1) color.rgb = to_light(color.rgb);\n"
    "    if (CURVE == 2) color.rgb = to_codes(color.rgb);\n"
    "}\n";

#ifdef _WIN32
#define GLBLUR_MINI_CALL __stdcall
#else
#define GLBLUR_MINI_CALL
#endif
#define GLBLUR_MINI_GL(X) \
    X(void, ActiveTexture, (unsigned)) X(void, AttachShader, (unsigned, unsigned)) \
    X(void, BindBuffer, (unsigned, unsigned)) X(void, BindFramebuffer, (unsigned, unsigned)) \
    X(void, BindSampler, (unsigned, unsigned)) X(void, BindTexture, (unsigned, unsigned)) \
    X(void, BindVertexArray, (unsigned)) X(unsigned, CheckFramebufferStatus, (unsigned)) \
    X(void, ColorMask, (unsigned char, unsigned char, unsigned char, unsigned char)) \
    X(void, CompileShader, (unsigned)) X(unsigned, CreateProgram, (void)) \
    X(unsigned, CreateShader, (unsigned)) X(void, DeleteFramebuffers, (int, const unsigned*)) \
    X(void, DeleteProgram, (unsigned)) X(void, DeleteSamplers, (int, const unsigned*)) \
    X(void, DeleteShader, (unsigned)) X(void, DeleteTextures, (int, const unsigned*)) \
    X(void, DeleteVertexArrays, (int, const unsigned*)) X(void, Disable, (unsigned)) \
    X(void, DrawArrays, (unsigned, int, int)) X(void, Enable, (unsigned)) \
    X(void, FramebufferTexture2D, (unsigned, unsigned, unsigned, unsigned, int)) \
    X(void, GenFramebuffers, (int, unsigned*)) X(void, GenSamplers, (int, unsigned*)) \
    X(void, GenTextures, (int, unsigned*)) X(void, GenVertexArrays, (int, unsigned*)) \
    X(void, GetFramebufferAttachmentParameteriv, (unsigned, unsigned, unsigned, int*)) \
    X(void, GetIntegerv, (unsigned, int*)) X(void, GetProgramiv, (unsigned, unsigned, int*)) \
    X(const unsigned char*, GetString, (unsigned)) X(int, GetUniformLocation, (unsigned, const char*)) \
    X(unsigned char, IsEnabled, (unsigned)) X(unsigned char, IsFramebuffer, (unsigned)) \
    X(unsigned char, IsTexture, (unsigned)) X(void, LinkProgram, (unsigned)) \
    X(void, SamplerParameteri, (unsigned, unsigned, int)) \
    X(void, ShaderSource, (unsigned, int, const char* const*, const int*)) \
    X(void, TexImage2D, (unsigned, int, int, int, int, int, unsigned, unsigned, const void*)) \
    X(void, Uniform4fv, (int, int, const float*)) X(void, UseProgram, (unsigned)) \
    X(void, Viewport, (int, int, int, int))

// GL's constants, under names that cannot clash with a loader's.
enum {
    GLB_TRIANGLES = 4, GLB_VIEWPORT = 0x0BA2, GLB_COLOR_WRITEMASK = 0x0C23, GLB_VERSION = 0x1F02,
    GLB_TEXTURE_2D = 0x0DE1, GLB_TEXTURE_BINDING = 0x8069, GLB_TEXTURE_WIDTH = 0x1000, GLB_TEXTURE0 = 0x84C0,
    GLB_ACTIVE_TEXTURE = 0x84E0, GLB_SAMPLER_BINDING = 0x8919, GLB_MIN_FILTER = 0x2801, GLB_LINEAR = 0x2601,
    GLB_WRAP_S = 0x2802, GLB_WRAP_T = 0x2803, GLB_CLAMP_TO_EDGE = 0x812F, GLB_RGBA = 0x1908, GLB_RGBA16F = 0x881A,
    GLB_FLOAT = 0x1406, GLB_SRGB = 0x8C40, GLB_UNPACK_BUFFER = 0x88EC, GLB_UNPACK_BUFFER_BINDING = 0x88EF,
    GLB_DRAW_FRAMEBUFFER = 0x8CA9, GLB_FRAMEBUFFER_BINDING = 0x8CA6, GLB_COMPLETE = 0x8CD5, GLB_BACK = 0x0405,
    GLB_BACK_LEFT = 0x0402, GLB_FRONT_LEFT = 0x0400, GLB_DOUBLEBUFFER = 0x0C32, GLB_ATTACHMENT0 = 0x8CE0,
    GLB_COLOR_ENCODING = 0x8210, GLB_COMPONENT_TYPE = 0x8211, GLB_FRAMEBUFFER_SRGB = 0x8DB9,
    GLB_FRAGMENT_SHADER = 0x8B30, GLB_VERTEX_SHADER = 0x8B31, GLB_LINK_STATUS = 0x8B82, GLB_PROGRAM = 0x8B8D,
    GLB_VERTEX_ARRAY_BINDING = 0x85B5
};

struct glblur_mini {
#define GLBLUR_MINI_FIELD(returns, name, parameters) returns(GLBLUR_MINI_CALL* name) parameters;
    GLBLUR_MINI_GL(GLBLUR_MINI_FIELD)
    void(GLBLUR_MINI_CALL* GetTexLevelParameteriv)(unsigned, int, unsigned, int*);  // null on ES
    unsigned programs[3][3];  // by kind; and plain, decoding or encoding
    int locations[3][3];
    unsigned sampler, no_vertices, scratch, textures[GLBLUR_MINI_IMAGES], framebuffers[GLBLUR_MINI_IMAGES];
    int is_es, width, height, decodes;
    const char* error;
};

static int glblur_mini_link(glblur_mini* gl, int kind, int curve) {
    char defines[] = "#define KIND 0.0\n#define CURVE 0\n";
    const unsigned program = gl->programs[kind][curve] = gl->CreateProgram();
    int linked = 0;
    defines[13] = (char)('0' + kind);
    defines[31] = (char)('0' + curve);
    for (int stage = 0; stage < 2; ++stage) {
        const char* texts[] = {gl->is_es ? "#version 300 es\nprecision highp float;\n" : "#version 330 core\n",
                               defines, stage ? glblur_mini_fragment_shader : glblur_mini_vertex_shader};
        const unsigned shader = gl->CreateShader(stage ? GLB_FRAGMENT_SHADER : GLB_VERTEX_SHADER);
        gl->ShaderSource(shader, 3, texts, 0);
        gl->CompileShader(shader);
        gl->AttachShader(program, shader);
        gl->DeleteShader(shader);
    }
    gl->LinkProgram(program);
    gl->GetProgramiv(program, GLB_LINK_STATUS, &linked);
    if (linked) gl->locations[kind][curve] = gl->GetUniformLocation(program, "settings");
    return linked;
}

glblur_mini* glblur_mini_create(glblur_mini_function (*load)(const char* name)) {
    glblur_mini* gl = load ? (glblur_mini*)calloc(1, sizeof *gl) : 0;
    int is_whole = 1;
    if (!gl) return 0;
#define GLBLUR_MINI_LOAD(returns, name, parameters) \
    is_whole &= (gl->name = (returns(GLBLUR_MINI_CALL*) parameters)load("gl" #name)) != 0;
    GLBLUR_MINI_GL(GLBLUR_MINI_LOAD)
    const char* version = is_whole ? (const char*)gl->GetString(GLB_VERSION) : 0;
    if (!version) {
        free(gl);
        return 0;
    }
    gl->is_es = strncmp(version, "OpenGL ES", 9) == 0;
    if (!gl->is_es) GLBLUR_MINI_LOAD(void, GetTexLevelParameteriv, (unsigned, int, unsigned, int*))
    for (int kind = 0; kind < 3; ++kind) is_whole &= glblur_mini_link(gl, kind, 0) & glblur_mini_link(gl, kind, 2);
    is_whole &= glblur_mini_link(gl, GLBLUR_MINI_FETCH, 1);
    gl->GenVertexArrays(1, &gl->no_vertices);
    gl->GenFramebuffers(1, &gl->scratch);
    gl->GenFramebuffers(GLBLUR_MINI_IMAGES, gl->framebuffers);
    gl->GenTextures(GLBLUR_MINI_IMAGES, gl->textures);
    gl->GenSamplers(1, &gl->sampler);
    gl->SamplerParameteri(gl->sampler, GLB_MIN_FILTER, GLB_LINEAR);
    gl->SamplerParameteri(gl->sampler, GLB_WRAP_S, GLB_CLAMP_TO_EDGE);
    gl->SamplerParameteri(gl->sampler, GLB_WRAP_T, GLB_CLAMP_TO_EDGE);
    if (is_whole) return gl;
    glblur_mini_destroy(gl);
    return 0;
}

void glblur_mini_destroy(glblur_mini* blur) {
    if (!blur) return;
    for (int index = 0; index < 9; ++index) blur->DeleteProgram(blur->programs[index / 3][index % 3]);
    blur->DeleteVertexArrays(1, &blur->no_vertices);
    blur->DeleteFramebuffers(1, &blur->scratch);
    blur->DeleteFramebuffers(GLBLUR_MINI_IMAGES, blur->framebuffers);
    blur->DeleteTextures(GLBLUR_MINI_IMAGES, blur->textures);
    blur->DeleteSamplers(1, &blur->sampler);
    free(blur);
}

const char* glblur_mini_error(const glblur_mini* blur) {
    return !blur ? "no OpenGL 3.3 or ES 3.0 context was current when it was created" : blur->error;
}

// Of the bound framebuffer's attachment: GLB_SRGB, GLB_FLOAT, or 0 for a format that holds codes.
static int glblur_mini_format(glblur_mini* gl, unsigned attachment) {
    int encoding = 0, type = 0;
    gl->GetFramebufferAttachmentParameteriv(GLB_DRAW_FRAMEBUFFER, attachment, GLB_COLOR_ENCODING, &encoding);
    gl->GetFramebufferAttachmentParameteriv(GLB_DRAW_FRAMEBUFFER, attachment, GLB_COMPONENT_TYPE, &type);
    return encoding == GLB_SRGB ? encoding : type == GLB_FLOAT ? type : 0;
}

static const char* glblur_mini_allocate(glblur_mini* gl, int width, int height, int decodes) {
    int sizes[GLBLUR_MINI_IMAGES][2] = {{0}};
    glblur_mini_image_sizes(sizes, width, height);
    gl->width = 0;
    gl->BindBuffer(GLB_UNPACK_BUFFER, 0);
    for (int image = 0; image < GLBLUR_MINI_IMAGES - !decodes; ++image) {
        gl->BindTexture(GLB_TEXTURE_2D, gl->textures[image]);
        gl->TexImage2D(GLB_TEXTURE_2D, 0, GLB_RGBA16F, sizes[image][0], sizes[image][1], 0, GLB_RGBA, GLB_FLOAT, 0);
        gl->BindFramebuffer(GLB_DRAW_FRAMEBUFFER, gl->framebuffers[image]);
        gl->FramebufferTexture2D(GLB_DRAW_FRAMEBUFFER, GLB_ATTACHMENT0, GLB_TEXTURE_2D, gl->textures[image], 0);
        if (gl->CheckFramebufferStatus(GLB_DRAW_FRAMEBUFFER) != GLB_COMPLETE)
            return "cannot draw to RGBA16F textures of this size";
    }
    gl->width = width;
    gl->height = height;
    gl->decodes = decodes;
    return 0;
}

static const char* glblur_mini_draw(glblur_mini* gl, unsigned texture, unsigned framebuffer, int width, int height,
                                    float sigma) {
    glblur_mini_plan plan;
    int size[2] = {width, height}, has_back = 1;
    const char* error = glblur_mini_make_plan(&plan, width, height, sigma, 0);
    if (error) return error;
    if (!gl->IsTexture(texture)) return "the texture does not exist";
    if (framebuffer && !gl->IsFramebuffer(framebuffer)) return "the framebuffer does not exist";
    gl->BindTexture(GLB_TEXTURE_2D, texture);
    for (int axis = 0; axis < 2 && !gl->is_es; ++axis)
        gl->GetTexLevelParameteriv(GLB_TEXTURE_2D, 0, GLB_TEXTURE_WIDTH + axis, &size[axis]);
    if (size[0] != width || size[1] != height) return "the size is not the texture's";

    // ES 3.0 tells only an attachment's format.
    gl->BindFramebuffer(GLB_DRAW_FRAMEBUFFER, gl->scratch);
    gl->FramebufferTexture2D(GLB_DRAW_FRAMEBUFFER, GLB_ATTACHMENT0, GLB_TEXTURE_2D, texture, 0);
    const int decodes = glblur_mini_format(gl, GLB_ATTACHMENT0) == 0;
    gl->FramebufferTexture2D(GLB_DRAW_FRAMEBUFFER, GLB_ATTACHMENT0, GLB_TEXTURE_2D, 0, 0);
    gl->BindFramebuffer(GLB_DRAW_FRAMEBUFFER, framebuffer);
    if (gl->CheckFramebufferStatus(GLB_DRAW_FRAMEBUFFER) != GLB_COMPLETE) return "the framebuffer is incomplete";
    if (!gl->is_es && !framebuffer) gl->GetIntegerv(GLB_DOUBLEBUFFER, &has_back);
    const int window = gl->is_es ? GLB_BACK : has_back ? GLB_BACK_LEFT : GLB_FRONT_LEFT;
    const int target_format = glblur_mini_format(gl, (unsigned)(framebuffer ? GLB_ATTACHMENT0 : window));
    if (width != gl->width || height != gl->height || decodes > gl->decodes)
        error = glblur_mini_allocate(gl, width, height, decodes);
    if (error) return error;

    glblur_mini_make_plan(&plan, width, height, sigma, decodes);
    if (!gl->is_es && target_format == GLB_SRGB) gl->Enable(GLB_FRAMEBUFFER_SRGB);
    gl->BindVertexArray(gl->no_vertices);
    gl->BindSampler(0, gl->sampler);
    for (const glblur_mini_pass* pass = plan.passes; pass < plan.passes + plan.count; ++pass) {
        const int is_last = pass->image == GLBLUR_MINI_TARGET, kind = (int)pass->mode[0];
        const int curve = is_last && target_format == 0 ? 2 : (int)pass->mode[1];
        gl->BindFramebuffer(GLB_DRAW_FRAMEBUFFER, is_last ? framebuffer : gl->framebuffers[pass->image]);
        gl->Viewport(0, 0, pass->width, pass->height);
        gl->UseProgram(gl->programs[kind][curve]);
        gl->Uniform4fv(gl->locations[kind][curve], 2, (const float*)pass);
        gl->BindTexture(GLB_TEXTURE_2D, texture);
        gl->DrawArrays(GLB_TRIANGLES, 0, 3);
        if (!is_last) texture = gl->textures[pass->image];
    }
    return 0;
}

int glblur_mini_apply(glblur_mini* blur, unsigned texture, unsigned framebuffer, int width, int height, float sigma) {
    // Blend, cull, depth, stencil, scissor, dither, discard, alpha to coverage, and sRGB, which ES lacks.
    static const unsigned switches[] = {0x0BE2, 0x0B44, 0x0B71, 0x0B90, 0x0C11, 0x0BD0, 0x8C89, 0x809E, 0x8DB9};
    static const unsigned names[] = {GLB_PROGRAM, GLB_VERTEX_ARRAY_BINDING, GLB_FRAMEBUFFER_BINDING,
                                     GLB_UNPACK_BUFFER_BINDING, GLB_TEXTURE_BINDING, GLB_SAMPLER_BINDING};
    glblur_mini* gl = blur;
    int was_on[9], bound[6], unit = 0, viewport[4], mask[4];
    if (!gl) return 0;
    gl->GetIntegerv(GLB_ACTIVE_TEXTURE, &unit);
    gl->ActiveTexture(GLB_TEXTURE0);
    for (int index = 0; index < 6; ++index) gl->GetIntegerv(names[index], &bound[index]);
    gl->GetIntegerv(GLB_VIEWPORT, viewport);
    gl->GetIntegerv(GLB_COLOR_WRITEMASK, mask);
    for (int index = 0; index < 9 - gl->is_es; ++index) {
        was_on[index] = gl->IsEnabled(switches[index]);
        if (was_on[index]) gl->Disable(switches[index]);
    }
    const int masks = !(mask[0] && mask[1] && mask[2] && mask[3]);
    if (masks) gl->ColorMask(1, 1, 1, 1);

    gl->error = glblur_mini_draw(gl, texture, framebuffer, width, height, sigma);

    if (!gl->is_es) gl->Disable(GLB_FRAMEBUFFER_SRGB);
    for (int index = 0; index < 9 - gl->is_es; ++index) {
        if (was_on[index]) gl->Enable(switches[index]);
    }
    if (masks) gl->ColorMask(mask[0] != 0, mask[1] != 0, mask[2] != 0, mask[3] != 0);
    gl->Viewport(viewport[0], viewport[1], viewport[2], viewport[3]);
    gl->UseProgram((unsigned)bound[0]);
    gl->BindVertexArray((unsigned)bound[1]);
    gl->BindFramebuffer(GLB_DRAW_FRAMEBUFFER, (unsigned)bound[2]);
    gl->BindBuffer(GLB_UNPACK_BUFFER, (unsigned)bound[3]);
    gl->BindTexture(GLB_TEXTURE_2D, (unsigned)bound[4]);
    gl->BindSampler(0, (unsigned)bound[5]);
    gl->ActiveTexture((unsigned)unit);
    return gl->error == 0;
}
#endif
