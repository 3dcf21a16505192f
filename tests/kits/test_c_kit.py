"""The C kit on OpenGL, and the command that writes the kits."""
from pathlib import Path

import pytest

from support import kits
from support.program import ROOT, glblur, refusal, tool

STRICT = ["-Wall", "-Wextra", "-Werror", "-pedantic"]


@pytest.mark.parametrize("api", ["gl", "es"])
@pytest.mark.parametrize("textures", ["srgb", "plain"])
def test_the_c_kit_blurs_as_a_guest(api, textures):
    kits.set_up("c")
    tool("cc", "-std=c99", *STRICT, "-I.", ROOT / "tests/kits/host.c", "-lEGL", "-lGLESv2", "-lm", "-o", "host")
    kits.check(tool("./host", api, textures).stdout)


def test_the_c_kit_is_short_and_is_cpp_too():
    kits.set_up("c")
    assert Path("glblur_mini.h").read_text().count("\n") <= 450
    tool("c++", "-fsyntax-only", *STRICT, "-DGLBLUR_MINI_IMPLEMENTATION", "-x", "c++", "glblur_mini.h")


@pytest.mark.parametrize("folder", "c webgl2 webgpu three pixi godot love d3d11 vulkan".split())
def test_a_kit_is_written_as_it_stands_in_the_source(folder):
    glblur("export", "--kit", folder, "-o", "new/folder")
    source = ROOT / "shaders/kits" / folder
    for path in source.rglob("*.*"):
        assert Path("new/folder", path.relative_to(source)).read_bytes() == path.read_bytes()


def test_an_unknown_kit_is_refused():
    assert "webgl2" in refusal("export", "--kit", "unity", "-o", ".", status=2)
