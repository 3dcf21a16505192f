"""Profiles, declared curves, inks and Lab."""
import struct
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageCms, PngImagePlugin

from support.files import SRGB_PROFILE, copy, power_profile, tiff, written
from support.pictures import codes_apart, exact_blur, hard_picture, load, load_floats, on_colors, save, save_deep, to_codes
from support.program import glblur, printed, tool

PICTURE = hard_picture(61, 43)
EDGE = on_colors(lambda codes: codes * (np.arange(40) >= 20)[:, None], np.ones((8, 40, 4)))
PROFILES = Path("/usr/share/color/icc/ghostscript")


def blur_by_power(picture, exponents, sigma):
    return on_colors(lambda codes: exact_blur(codes ** np.array(exponents), sigma) ** (1 / np.array(exponents)), picture)


@pytest.mark.parametrize("source", ["in.png", "in.jpg", "in.webp", "in.tif"])
@pytest.mark.parametrize("output", ["out.png", "out.jpg", "out.webp", "out.tif", "out.exr"])
def test_an_icc_profile_is_carried_or_its_loss_is_told(source, output):
    errors = copy(save(source, PICTURE, icc_profile=SRGB_PROFILE), output)
    assert "ICC profile" in errors if output == "out.exr" else Image.open(output).info["icc_profile"] == SRGB_PROFILE


@pytest.mark.parametrize("between", ["between.avif", "between.jxl"])
def test_a_profile_goes_through_the_new_formats(between):
    copy(save("in.png", PICTURE, icc_profile=power_profile(1.8)), between)
    copy(between)
    assert Image.open("out.png").info["icc_profile"] == power_profile(1.8)


def with_gamma(gamma):
    chunks = PngImagePlugin.PngInfo()
    chunks.add(b"gAMA", struct.pack(">I", round(gamma * 100000)))
    return {"pnginfo": chunks}


@pytest.mark.parametrize("runner", ["gl", "cpu"])
@pytest.mark.parametrize("tag, exponents", [
    (with_gamma(1), 1), (with_gamma(0.7), 1 / 0.7), (with_gamma(0.55), 1 / 0.55), ({"icc_profile": power_profile(1)}, 1),
    ({"icc_profile": power_profile(2.2)}, 2.2), ({"icc_profile": power_profile(1.2, 1.8, 2.6)}, (1.2, 1.8, 2.6))])
@pytest.mark.parametrize("sigma", [3, 9])
def test_a_file_is_decoded_by_the_curve_that_it_declares(tag, exponents, sigma, runner):
    glblur("apply", save("in.png", PICTURE, **tag), "-o", "out.png", "--sigma", sigma, "--run-on", runner)
    assert codes_apart(load("out.png"), blur_by_power(PICTURE, exponents, sigma)) <= 1
    assert Image.open("out.png").info == Image.open("in.png").info


@pytest.mark.parametrize("name, options", [
    ("in.png", "-depth 8"), ("in.png", "-define png:bit-depth=16"), ("in.tif", "-depth 16"), ("in.jpg", "-quality 100"),
    ("in.webp", "-define webp:lossless=true"), ("in.tif", "-depth 32 -compress zip -define quantum:format=floating-point")])
def test_an_edge_in_adobe_rgb(name, options):
    save_deep(name, EDGE, "-alpha", "off", "-type", "TrueColor", "-define", "png:color-type=2", *options.split())
    tool("exiftool", f"-ICC_Profile<={PROFILES / 'a98.icc'}", name)
    said = printed("apply", name, "-o", "out.png", "--sigma", 3, "--verify")
    assert np.abs(255 * load("out.png")[4, 8:13, 1] - [3.0, 5.5, 9.6, 15.8, 24.9]).max() <= 0.6
    assert "largest error 0." in said


@pytest.mark.parametrize("runner", ["gl", "cpu"])
def test_encoded_space_averages_the_files_own_codes(runner):
    glblur("apply", save("in.png", EDGE, icc_profile=power_profile(1)), "-o", "out.png", "--sigma", 3, "--space", "encoded",
           "--run-on", runner)
    assert abs(255 * load("out.png")[4, 19, 1] - 110.5) <= 1
    assert codes_apart(load("out.png"), exact_blur(EDGE, 3)) <= 1


def test_a_grey_profile():
    profile = (PROFILES / "sgray.icc").read_bytes()
    exponent = struct.unpack_from(">H", profile, profile.index(b"curv") + 12)[0] / 256
    glblur("apply", save("in.png", EDGE, "L", icc_profile=profile), "-o", "out.png", "--sigma", 3)
    assert codes_apart(load("out.png"), blur_by_power(EDGE, exponent, 3)) <= 1


def test_a_gamma_that_cannot_be_carried_is_converted():
    assert "converted to sRGB" in copy(save("in.png", PICTURE, **with_gamma(1)), "out.tif")
    assert codes_apart(load("out.tif"), to_codes(PICTURE)) == 0


@pytest.mark.parametrize("transfer, light", [(8, 128 / 255), (16, 94.07 / 203), (4, (128 / 255) ** 2.2)])
def test_the_curve_that_an_avif_names(transfer, light):
    tool("avifenc", "-l", "--cicp", f"9/{transfer}/0", save("grey.png", np.full((16, 16, 4), 128 / 255)), "in.avif")
    copy("in.avif", "out.exr")
    assert load_floats("out.exr") == pytest.approx(light, rel=2e-3)
    copy("in.avif", "out.avif")
    assert f"Transfer Char. : {transfer}" in tool("avifdec", "--info", "out.avif").stdout.decode()


@pytest.mark.parametrize("name", ["in.jpg", "in.tif"])
def test_inks_go_through_their_profile(name):
    press = PROFILES / "default_cmyk.icc"
    save(name, PICTURE, "CMYK", icc_profile=press.read_bytes())
    assert "through its profile" in copy(name)
    expected = ImageCms.profileToProfile(Image.open(name), str(press), ImageCms.createProfile("sRGB"), outputMode="RGB",
                                         flags=ImageCms.FLAGS["HIGHRESPRECALC"])
    assert np.abs(255 * load("out.png")[..., :3] - np.asarray(expected)).max() <= 1


def test_deep_inks_with_alpha():
    inks = np.random.default_rng(2).integers(0, 65536, (7, 9, 5)).astype("<u2")
    copy(written("in.tif", tiff((inks, 5, {338: [2]}))))
    paper = 1 - inks / 65535
    assert np.abs(load("out.png") - np.dstack([paper[..., :3] * paper[..., 3:4], inks[..., 4] / 65535])).max() < 1e-5


@pytest.mark.parametrize("bits", [8, 16])
def test_lab(bits):
    lab = ImageCms.applyTransform(Image.open(save("rgb.png", PICTURE)), ImageCms.buildTransform(
        ImageCms.createProfile("sRGB"), ImageCms.createProfile("LAB"), "RGB", "LAB"))
    samples = np.frombuffer(lab.tobytes(), np.uint8).reshape(43, 61, 3)
    copy(written("in.tif", tiff((samples if bits == 8 else (samples * np.array([257, 256, 256])).astype("<u2"), 8, {}))))
    lightness, a, b = samples[..., 0] / 2.55, *samples[..., 1:].view(np.int8).transpose(2, 0, 1)
    roots = ((lightness + 16) / 116)[..., None] + np.dstack([a / 500, 0 * a, b / -200])
    xyz = np.where(roots > 6 / 29, roots ** 3, (roots - 4 / 29) * 108 / 841) * [0.9642, 1, 0.8249]
    from_d50 = np.array([[3.1339, -1.6169, -0.4906], [-0.9785, 1.9160, 0.0333], [0.0720, -0.2290, 1.4057]])
    assert 255 * np.abs(load("out.png")[..., :3] - np.clip(to_codes(xyz @ from_d50.T), 0, 1)).max() < 2


def test_lab_under_the_white_that_it_declares():
    pastel = on_colors(lambda codes: 0.3 + 0.6 * codes, PICTURE)
    copy(save_deep("in.tif", pastel, "-alpha", "off", "-colorspace", "Lab", "-white-point", "0.3127,0.329"))
    assert codes_apart(load("out.png"), pastel) <= 1
