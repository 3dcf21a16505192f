"""The viewer under weston, with no X server."""
import contextlib
import os
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from support.pictures import codes_apart, exact_codes, hard_picture, load, save
from support.program import PROGRAM, ROOT, running, tool


@contextlib.contextmanager
def weston(scale):
    glfw = next((ROOT / "build/debian/unpacked").rglob("libglfw.so.3")).parent
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "XDG_RUNTIME_DIR": folder, "WAYLAND_DISPLAY": "test"}
        with running("weston", "--backend=headless-backend.so", "--use-pixman", "--socket=test", "--no-config", "--idle-time=0",
                     "--width=1400", "--height=900", f"--scale={scale}", env=environment, stderr=subprocess.DEVNULL) as server:
            while not Path(folder, "test").exists():
                assert server.poll() is None
                time.sleep(0.05)
            yield {**environment, "LD_PRELOAD": str(glfw / "libglfw.so.3")}


@pytest.mark.parametrize("scale", [1, 2])
def test_the_picture_is_drawn_pixel_for_pixel_and_the_panel_follows_the_scale(scale):
    picture = hard_picture(664 * scale, 400)
    with weston(scale) as environment:
        tool(PROGRAM, save("in.png", picture), "--window-size", "1000x600", "--sigma", 4, "--compare", "nothing",
             "--screenshot", "shot.png", env=environment)
    shot = load("shot.png")
    assert shot.shape[:2] == (600 * scale, 1000 * scale)
    top = 300 * scale - 200
    assert codes_apart(shot[top + 150:top + 400, :664 * scale], exact_codes(picture, 4)[150:]) <= 2
