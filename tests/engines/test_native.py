"""The kits for LÖVE, Vulkan and Direct3D 11, each in its real host."""
import os
import shutil
from pathlib import Path

import numpy as np
import pytest

from support import kits
from support.pictures import exact_codes
from support.program import BUILD, tool, virtual_display
from support.wine import wine
from web import HERE, MODULES


@pytest.mark.parametrize("is_gamma_correct", ["false", "true"])
@pytest.mark.parametrize("target", ["canvas", "drawn"])
def test_love(is_gamma_correct, target):
    kits.set_up("love")
    shutil.copy(HERE / "love_host.lua", "main.lua")
    tool("luacheck", "--std", "luajit+love", "--max-line-length", 130, "--", "glblur.lua", "main.lua")
    Path("conf.lua").write_text(f"function love.conf(t) t.gammacorrect = {is_gamma_correct}; t.modules.audio = false end")
    with virtual_display() as display:
        tool("love", ".", target, env={**os.environ, "DISPLAY": display, "XDG_DATA_HOME": os.getcwd()})
    kits.check_plans([np.array(line.split(), float).reshape(-1, 12) for line in Path("plans.txt").read_text().splitlines()])
    exact = exact_codes if is_gamma_correct == "true" else kits.exact_with_premultiplied_codes
    kits.check(Path("results.raw").read_bytes(), exact)


def test_vulkan():
    kits.set_up("vulkan")
    for shader in ("glblur.vert", "glblur.frag"):
        tool("glslangValidator", "-V", "-x", shader, "-o", "fresh.inc")
        assert Path("fresh.inc").read_text().split("0x")[4:] == Path(f"{shader}.inc").read_text().split("0x")[4:]
    tool("c++", "-std=c++17", "-fsyntax-only", "-Wall", "-Werror", "-x", "c++", "-", input=b'#include "glblur_vulkan.h"')
    tool("c++", "-std=c++20", "-I.", HERE / "vulkan_host.cpp", "-lvulkan", "-o", "host")
    environment = {**os.environ, "VK_ICD_FILENAMES": str(next(Path("/usr/share/vulkan/icd.d").glob("lvp_icd*"))),
                   "VK_LAYER_ENABLES": "VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT"}
    for textures in ("srgb", "plain"):
        assert tool("./host", textures, env=environment).stdout.decode() == "", "the validation layers have spoken"
        kits.check(Path("results.raw").read_bytes())


def test_d3d11():
    kits.set_up("d3d11")
    tool("x86_64-w64-mingw32-g++-posix", "-std=c++20", "-Wall", "-Werror", "-static", "-I.", HERE / "d3d11_host.cpp",
         "-ld3d11", "-ld3dcompiler", "-o", "host.exe")
    # Wine's own HLSL compiler is not complete enough.
    shutil.copy(MODULES / "webgpu/dist/win32-x64/d3dcompiler_47.dll", ".")
    with wine(BUILD / "wine", "d3dcompiler_47=n;") as environment:
        for textures in ("srgb", "plain"):
            tool("wine", "host.exe", textures, env=environment)
            kits.check(Path("results.raw").read_bytes())
