"""A plain OpenGL host that knows nothing of glblur, and the reading of an export's pass table."""
import functools
import math
import os
import re

import numpy as np

os.environ["PYOPENGL_PLATFORM"] = "egl"
os.environ["EGL_PLATFORM"] = "surfaceless"
from OpenGL import EGL, GL  # noqa: E402
from OpenGL.GL.shaders import compileShader  # noqa: E402

FORMATS = {"RGBA16F": GL.GL_RGBA16F, "RGBA32F": GL.GL_RGBA32F, "RGBA8": GL.GL_RGBA8, "sRGB8": GL.GL_SRGB8_ALPHA8}
WRAP_MODES = {"clamp": GL.GL_CLAMP_TO_EDGE, "mirror": GL.GL_MIRRORED_REPEAT, "repeat": GL.GL_REPEAT}


@functools.cache
def open_context():
    display = EGL.eglGetDisplay(EGL.EGL_DEFAULT_DISPLAY)
    EGL.eglInitialize(display, None, None)
    EGL.eglBindAPI(EGL.EGL_OPENGL_API)
    context = EGL.eglCreateContext(display, EGL.EGLConfig(), EGL.EGL_NO_CONTEXT, None)
    EGL.eglMakeCurrent(display, EGL.EGL_NO_SURFACE, EGL.EGL_NO_SURFACE, context)
    GL.glEnable(GL.GL_FRAMEBUFFER_SRGB)
    GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, GL.glGenFramebuffers(1))
    GL.glBindBuffer(GL.GL_ARRAY_BUFFER, GL.glGenBuffers(1))
    GL.glBufferData(GL.GL_ARRAY_BUFFER, np.array([0, 0, 2, 0, 0, 2], np.float32), GL.GL_STATIC_DRAW)
    GL.glEnableVertexAttribArray(0)
    GL.glVertexAttribPointer(0, 2, GL.GL_FLOAT, False, 0, None)


class Texture:
    def __init__(self, size, format_name, pixels=None):
        open_context()
        self.size = size
        self.name = GL.glGenTextures(1)
        # What was never written must not pass for black.
        pixels = np.full((size[1], size[0], 4), 0.7) if pixels is None else pixels
        GL.glBindTexture(GL.GL_TEXTURE_2D, self.name)
        GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, FORMATS[format_name], *size, 0, GL.GL_RGBA, GL.GL_FLOAT,
                        np.ascontiguousarray(pixels, np.float32))
        GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MIN_FILTER, GL.GL_LINEAR)

    def read_codes(self):
        GL.glBindTexture(GL.GL_TEXTURE_2D, self.name)
        codes = GL.glGetTexImage(GL.GL_TEXTURE_2D, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
        return np.frombuffer(codes, np.uint8).reshape(self.size[1], self.size[0], 4) / 255


def draw(fragment_shader, source, target, wrap, uniforms):
    version = fragment_shader.splitlines()[0]
    given, passed = ("attribute", "varying") if version == "#version 100" else ("in", "out")
    vertex_shader = f"""{version}
        {given} vec2 corner;
        {passed} vec2 uv;
        void main() {{ uv = corner; gl_Position = vec4(corner * 2.0 - 1.0, 0.0, 1.0); }}"""
    program = GL.glCreateProgram()
    GL.glAttachShader(program, compileShader(vertex_shader, GL.GL_VERTEX_SHADER))
    GL.glAttachShader(program, compileShader(fragment_shader, GL.GL_FRAGMENT_SHADER))
    GL.glLinkProgram(program)
    GL.glUseProgram(program)
    # SPIRV-Cross puts a constant buffer's fields in a struct.
    for index in range(GL.glGetProgramiv(program, GL.GL_ACTIVE_UNIFORMS)):
        name, _, kind = GL.glGetActiveUniform(program, index)
        name = bytes(name).rstrip(b"\0").decode()
        if kind != GL.GL_SAMPLER_2D:
            value = uniforms.get(name.split(".")[-1], (0, 0))
            (GL.glUniform1f, GL.glUniform2f, GL.glUniform3f)[len(value) - 1](GL.glGetUniformLocation(program, name), *value)
    GL.glBindTexture(GL.GL_TEXTURE_2D, source.name)
    for axis in (GL.GL_TEXTURE_WRAP_S, GL.GL_TEXTURE_WRAP_T):
        GL.glTexParameteri(GL.GL_TEXTURE_2D, axis, WRAP_MODES[wrap])
    GL.glFramebufferTexture2D(GL.GL_FRAMEBUFFER, GL.GL_COLOR_ATTACHMENT0, GL.GL_TEXTURE_2D, target.name, 0)
    GL.glViewport(0, 0, *target.size)
    GL.glDrawArrays(GL.GL_TRIANGLES, 0, 3)


def pass_table(text, width, height):
    """The rows of the table in an export's header, worked out for one frame size."""
    def value(formula):
        return eval(formula, {"__builtins__": {}, "W": width, "H": height, "ceil": math.ceil})
    titles = re.split(r"\s\s+", re.search(r"^// (pass .*)", text, re.M)[1])
    rows = [dict(zip(titles, re.split(r"\s\s+", line))) for line in re.findall(r"^// (\d+  .*)", text, re.M)]
    for row in rows:
        row["size"] = (value(row["width"]), value(row["height"]))
        row["uniforms"] = {name: value(pair) for name, pair in re.findall(r"(\w+) = (\(.*?\))", row["uniforms"])}
    return rows


def run_table(text, shader_named, codes, frame_format, **more_uniforms):
    height, width, _ = codes.shape
    images = {"source": Texture((width, height), frame_format, codes)}
    for row in pass_table(text, width, height):
        source = images[row["reads"]]
        images[row["writes"]] = Texture(row["size"], frame_format if row["format"] == "yours" else row["format"])
        draw(shader_named(row["shader"]), source, images[row["writes"]], row["wrap"],
             {"input_size": source.size, **row["uniforms"], **more_uniforms})
    return images["target"].read_codes()


def sections(text):
    parts = re.split(r"^// ---- (.*) ----\n", text, flags=re.M)
    return dict(zip(parts[1::2], parts[2::2]))
