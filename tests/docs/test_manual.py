"""The manual's commands run, its snippets compile, and its links lead somewhere."""
import os
import re
from pathlib import Path

import pytest

from support.pictures import hard_picture, save
from support.program import BUILD, ROOT, tool, virtual_display

PAGES = [ROOT / "README.md", ROOT / "shaders/README.md", *sorted((ROOT / "docs").glob("*.md"))]

# What a snippet may take for granted.
PRELUDE = """
#include <cstdio>
#include <vector>
#include <glblur/analysis.hpp>
#include <glblur/export.hpp>
#include <glblur/glblur.hpp>
#include <glblur/kernel.hpp>
glblur::Blur::Function glfwGetProcAddress(const char*);
extern unsigned scene;
extern int w, h, eye, live_width, live_height;
extern glblur::Blur blur;
extern glblur::Source source;
extern glblur::Target target;
"""


def blocks(language):
    """A block marked `console` is shown only: it installs, or takes minutes."""
    return [pytest.param(code, id=f"{page.name}-{index}") for page in PAGES
            for index, code in enumerate(re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S))]


@pytest.mark.parametrize("commands", blocks("sh"))
def test_commands_run(commands):
    os.mkdir("photos")
    for name in ("photo.jpg", "photos/a.jpg", "photos/b.jpg", "logo.png", "depth.png"):
        save(name, hard_picture())
    if "in.mp4" in commands:
        tool("ffmpeg", "-f", "lavfi", "-i", "testsrc=size=1280x720:rate=30:duration=0.1", "in.mp4")
    with virtual_display() as display:
        tool("bash", "-euo", "pipefail", "-c", commands,
             env={**os.environ, "DISPLAY": display, "PATH": f"{BUILD}:{os.environ['PATH']}"})


@pytest.mark.parametrize("code", blocks("cpp"))
def test_snippets_compile(code):
    Path("snippet.cpp").write_text(PRELUDE + "void snippet() {\n" + re.sub(r"#include.*", "", code) + "}\n")
    tool("c++", "-std=c++20", "-fsyntax-only", "-I", ROOT / "app/include", "snippet.cpp")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#]+)", page.read_text())
    assert links and not [link for link in links if not (page.parent / link).exists()]
