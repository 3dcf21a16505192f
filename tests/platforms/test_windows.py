"""glblur.exe, from its zip, under Wine."""
import json
import os
import re
import subprocess
import time
import zipfile
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from support.pictures import codes_apart, exact_codes, hard_picture, load, save
from support.program import BUILD, ROOT, running, tool
from support.wine import wine

PICTURE = hard_picture()


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    tool(ROOT / "third_party/build-for-windows", "-DGLBLUR_WERROR=ON")
    folder = tmp_path_factory.mktemp("unpacked")
    zipfile.ZipFile(next((ROOT / "build/windows").glob("glblur-*.zip"))).extractall(folder)
    return next(folder.glob("*/bin/glblur.exe"))


@pytest.fixture(scope="module")
def windows():
    with wine(BUILD / "wine") as environment:
        yield environment


@pytest.fixture
def glblur(program, windows):
    save("in.png", PICTURE)
    return lambda *words, **options: tool("wine", program, *words, env=windows, **options)


def test_it_needs_only_the_systems_libraries(program):
    needed = re.findall(r"dll name: (\S+)\.dll", tool("x86_64-w64-mingw32-objdump", "-p", program).stdout.decode().lower())
    assert needed and set(needed) <= {"kernel32", "msvcrt", "user32", "gdi32", "shell32", "comdlg32", "advapi32", "imm32"}


def test_names_in_any_script(glblur):
    os.mkdir("雪 fotos")
    save("雪 fotos/шум é.png", PICTURE)
    for _ in ("creates", "replaces"):
        glblur("apply", "雪 fotos\\шум é.png", "-o", "雪 fotos/θολό 🌫.png", "--sigma", 3)
    assert codes_apart(load("雪 fotos/θολό 🌫.png"), exact_codes(PICTURE, 3)) <= 1
    glblur("apply", "雪 fotos/*.png", "-o", "ausgabe ü\\")
    assert sorted(os.listdir("ausgabe ü")) == sorted(os.listdir("雪 fotos")) == ["θολό 🌫.png", "шум é.png"]
    assert "нет.png: cannot open" in glblur("apply", "нет.png", "-o", "out.png", status=1).stderr
    glblur("apply", "in.png", "-o", "NUL", "--format", "png")


def test_pipes_are_binary(glblur):
    glblur("apply", "in.png", "-o", "out.png")
    piped = glblur("apply", "-", "-o", "-", "--format", "png", input=Path("in.png").read_bytes()).stdout
    assert piped == Path("out.png").read_bytes()
    frame = bytes([10, 13, 26, 255]) * 64
    assert glblur("apply", "-", "-o", "-", "--raw", "8x8", input=frame).stdout == frame


def test_a_photograph_comes_upright(glblur):
    exif = Image.Exif()
    exif[0x112] = 6
    assert glblur("apply", save("in.jpg", PICTURE, exif=exif.tobytes()), "-o", "out.png", "--sigma", 0).stderr == ""
    assert codes_apart(load("out.png"), load("in.jpg")) == 0


@pytest.mark.parametrize("sigma, edge, flags", [
    (0.3, "clamp", ""), (2, "wrap", ""), (4, "mirror", "--tuning gpu"), (16, "clamp", "--tuning gpu"), (16, "renormalize", ""),
    (200, "mirror", ""), (5, "clamp", "--method fft")])
def test_the_library_is_within_one_code_through_wgl(glblur, sigma, edge, flags):
    done = glblur("apply", "in.png", "-o", "out.png", "--run-on", "gl", "--sigma", sigma, "--edge", edge, *flags.split())
    assert done.stderr == ""
    assert codes_apart(load("out.png"), exact_codes(PICTURE, sigma, edge)) <= 1


def test_the_viewers_screenshot(glblur):
    picture = hard_picture(944, 668)
    glblur(save("ü.png", picture), "--window-size", "1280x720", "--sigma", 4, "--screenshot", "schuß.png")
    top = int(np.argmax(load("schuß.png")[:60, 700, 1] > 0.2))
    assert codes_apart(load("schuß.png")[top + 200:top + 600, 500:944], exact_codes(picture, 4)[200:600, 500:]) <= 2


def test_the_viewer_keeps_its_settings(program, windows):
    def visit(*words):
        with running("wine", program, "--source", "chart", *words, env=windows) as process:
            window = tool("xdotool", "search", "--sync", "--onlyvisible", "--name", " - glblur$", env=windows).stdout.split()[0]
            while process.poll() is None:
                subprocess.run(["xdotool", "windowfocus", window, "key", "ctrl+q"], env=windows, capture_output=True)
                time.sleep(0.5)
            assert process.returncode == 0
        return json.loads(next((BUILD / "wine").glob("drive_c/users/*/AppData/Roaming/glblur/settings.json")).read_text())
    for sigma in (21, 5):
        assert visit("--sigma", sigma)["sigma"] == sigma
    assert visit()["sigma"] == 5
