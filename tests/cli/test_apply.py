"""glblur apply: its pixels, its many inputs, and the safety of its output."""
import os
import pty
import re
import resource
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from support.pictures import (codes_apart, exact_blur, exact_codes, hard_picture, load, load_floats, save, save_exr,
                              to_codes)
from support.program import PROGRAM, glblur, printed, refusal, running, tool

PICTURE = hard_picture()


@pytest.fixture(autouse=True)
def input_file(scratch_folder):
    save("in.png", PICTURE)


@pytest.mark.parametrize("method, runner", [("auto", "gl"), ("auto", "cpu"), ("reference", "auto")])
@pytest.mark.parametrize("space", ["linear", "encoded"])
@pytest.mark.parametrize("edge", ["clamp", "mirror", "wrap", "renormalize"])
def test_output_is_within_one_code(method, runner, space, edge):
    done = glblur("apply", "in.png", "-o", "out.png", "--sigma", "7,3", "--edge", edge, "--space", space, "--method", method,
                  "--run-on", runner)
    assert done.stdout == b"" and done.stderr == ""
    exact = exact_codes(PICTURE, (7, 3), edge, space)
    assert codes_apart(load("out.png"), exact) <= 1
    assert method == "auto" or 255 * np.abs(load("out.png") - exact).max() < 0.5001, "the reference only rounds"


def test_verify_prints_the_measured_error():
    def largest(*flags):
        return float(re.search(r"largest error ([\d.]+)", printed("apply", "in.png", "-o", "out.png", "--verify", *flags))[1])
    measured = largest("--method", "box")
    assert measured == pytest.approx(255 * np.abs(load("out.png") - exact_codes(PICTURE, 4)).max(), abs=0.01)
    assert largest() < 1.5 < measured


def verified(*words):
    return float(re.search(r"largest error ([\d.]+)", printed("apply", *words, "--verify"))[1])


def bright_square(value):
    light = np.zeros((200, 220, 3))
    light[80:120, 90:130] = value
    return light


@pytest.mark.parametrize("space", ["linear", "encoded"])
@pytest.mark.parametrize("sigma", [4, 11, 32])
@pytest.mark.parametrize("runner", ["gl", "cpu"])
def test_the_tolerance_holds_up_to_a_files_own_peak(sigma, space, runner):
    light = bright_square(1024)
    glblur("apply", save_exr("in.exr", light), "-o", "out.exr", "--sigma", sigma, "--tolerance", 1, "--space", space,
           "--run-on", runner)
    exact = to_codes(exact_blur(light, sigma)) if space == "linear" else exact_blur(to_codes(light), sigma)
    assert 255 * np.abs(np.minimum(to_codes(load_floats("out.exr")), 1) - np.minimum(exact, 1)).max() <= 1


@pytest.mark.parametrize("value, output, most", [(3000, "out.png", 0.11), (3000, "out.jpg", 0.61), (3000, "out.exr", 0.1),
                                                 (-0.5, "out.jpg", 0.61)])
def test_verify_clips_the_reference_as_the_output_is_clipped(output, most, value):
    assert verified(save_exr("in.exr", bright_square(value) + 0.1), "-o", output, "--sigma", 16) <= most


def test_the_scene_is_within_the_bound_that_the_viewer_shows():
    glblur("apply", "--scene", "480x320", "--sigma", 0, "-o", "scene.exr")
    assert load_floats("scene.exr").max() <= 41, "the peak that the viewer plans it with"
    flags = ["--sigma", 16, "--tolerance", 1, "--peak", 41, "--tuning", "software"]
    bound = float(re.search(r"error bound, codes +([\d.]+)", printed("plan", "--size", "480x320", *flags))[1])
    assert verified("scene.exr", "-o", "out.exr", "--run-on", "gl", *flags) <= bound <= 1


@pytest.mark.parametrize("missing, lost, codes", [("-GL_EXT_color_buffer_float", "half floats", 0.5),
                                                  ("-GL_EXT_color_buffer_float -GL_EXT_color_buffer_half_float", "8 bits", 2.5)])
def test_a_deep_file_on_es_without_float_targets_is_blurred_and_the_loss_is_told(missing, lost, codes, monkeypatch):
    tool("convert", "in.png", "-depth", 16, "PNG48:deep.png")
    monkeypatch.setenv("MESA_GL_VERSION_OVERRIDE", "2.1")
    monkeypatch.setenv("MESA_EXTENSION_OVERRIDE", missing)
    assert lost in glblur("apply", "deep.png", "-o", "out.png", "--sigma", 5, "--run-on", "gl").stderr
    assert 255 * np.abs(load("out.png") - exact_codes(PICTURE, 5)).max() <= codes
    assert tool("identify", "-format", "%z", "out.png").stdout == b"16"


def test_expand_holds_the_whole_blur():
    tool("convert", "-size", "20x10", "xc:red", "-depth", 16, "PNG48:red.png")
    glblur("apply", "red.png", "-o", "out.png", "--sigma", "6,2", "--expand")
    alpha = load("out.png")[..., 3]
    assert alpha.shape[1] - 20 > 2 * (alpha.shape[0] - 10) > 30
    assert alpha.sum() == pytest.approx(200, rel=1e-3) and max(alpha[0].max(), alpha[:, 0].max()) < 1e-4


def test_effects_take_their_positions_from_the_top_left():
    full = exact_codes(PICTURE, 3)
    glblur("apply", "in.png", "-o", "glass.png", "--sigma", 3, "--effect", "glass", "--rect", "10,5,60,30", "--corner", 0)
    expected = PICTURE.copy()
    expected[5:35, 10:70] = full[5:35, 10:70]
    assert codes_apart(load("glass.png"), expected) <= 1

    mask = np.ones((10, 10, 4))
    mask[:5, :, :3] = 0
    glblur("apply", "in.png", "-o", "masked.png", "--sigma", 3, "--mask", save("mask.png", mask, "L"))
    assert codes_apart(load("masked.png")[:40], PICTURE[:40]) == 0 and codes_apart(load("masked.png")[70:], full[70:]) <= 3

    glblur("apply", "in.png", "-o", "bloom.png", "--sigma", 3, "--effect", "bloom", "--strength", 1, "--weights", "0,1")
    assert codes_apart(load("bloom.png"), exact_codes(PICTURE, 6)) <= 1


def test_a_picture_past_the_texture_limit_has_no_seam():
    strip = np.tile(hard_picture(128, 8), (1, 300, 1))
    save("wide.png", strip)
    glblur("apply", "wide.png", "-o", "out.png", "--sigma", 9, "--edge", "wrap", "--run-on", "gl")
    result = np.asarray(Image.open("out.png").convert("RGBA")) / 255
    assert codes_apart(result, np.tile(exact_codes(hard_picture(128, 8), 9, "wrap"), (1, 300, 1))) <= 1


def test_many_inputs_go_to_a_folder_and_a_bad_one_stops_nothing():
    names = ["a b.png", "100%d.png", "шум 雪.png", "[x,y].png"]
    for name in names:
        save(name, PICTURE)
    Path("bad.png").write_text("no picture")
    save("c.bmp", PICTURE)
    errors = glblur("apply", "bad.png", *names, "c.bmp", "-o", "new/folder", status=1).stderr
    assert "bad.png" in errors and "1 of 6" in errors
    assert sorted(os.listdir("new/folder")) == sorted(names + ["c.png"])


def test_two_inputs_never_share_an_output():
    os.mkdir("other")
    save("other/in.png", PICTURE[:9])
    assert "already that of in.png" in glblur("apply", "in.png", "other/in.png", "-o", "out", status=1).stderr
    assert load("out/in.png").shape == PICTURE.shape
    assert "would replace the input" in glblur("apply", "in.png", "other/in.png", "-o", "other", status=1).stderr
    assert load("other/in.png").shape[0] == 9
    assert "name a folder" in refusal("apply", "in.png", "other/in.png", "-o", "one.png", status=2)


def test_a_terminal_gets_a_progress_bar():
    save("second.png", PICTURE)
    terminal, end = pty.openpty()
    subprocess.run([PROGRAM, "apply", "in.png", "second.png", "-o", "out"], stderr=end, check=True)
    assert b"0% in.png" in os.read(terminal, 4096)


@pytest.mark.parametrize("name", ["png", "TIFF", "exr"])
def test_standard_input_and_output(name):
    glblur("apply", "in.png", "-o", f"out.{name}")
    piped = glblur("apply", "-", "-o", "-", "--format", name, input=Path("in.png").read_bytes()).stdout
    assert piped == Path(f"out.{name}").read_bytes()


@pytest.mark.parametrize("name", ["out.png", "out.jpg", "out.webp", "out.tif", "out.hdr", "out.exr", "out.avif", "out.jxl"])
def test_a_failed_write_leaves_the_old_file(name):
    Path(name).write_text("precious")
    message = refusal("apply", "in.png", "-o", name, "--sigma", 0, "--method", "reference", status=1,
                      preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)))
    assert "cannot write" in message and Path(name).read_text() == "precious" and len(os.listdir()) == 2
    assert "No space left" in refusal("apply", "in.png", "-o", "/dev/full", "--format", name[4:], status=1)


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGHUP, signal.SIGPIPE, signal.SIGKILL])
def test_a_kill_leaves_the_old_file(how):
    Path("out.raw").write_text("precious")
    with running(PROGRAM, "apply", "-", "-o", "out.raw", "--raw", "4x4", stdin=subprocess.PIPE) as process:
        while len(os.listdir()) < 3 and process.poll() is None:
            time.sleep(0.02)
        time.sleep(0.1)
        process.send_signal(how)
        assert process.wait() == -how
    assert Path("out.raw").read_text() == "precious"
    assert how == signal.SIGKILL or len(os.listdir()) == 2


def test_replacing_a_file_keeps_its_link_and_permissions():
    os.chmod("in.png", 0o640)
    os.symlink("in.png", "link.png")
    glblur("apply", "link.png", "-o", "link.png")
    assert os.path.islink("link.png") and os.stat("in.png").st_mode & 0o777 == 0o640
    assert codes_apart(load("in.png"), exact_codes(PICTURE, 4)) <= 1
