"""Other people's files, from the folder that GLBLUR_TEST_IMAGES names."""
import os
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from support.pictures import codes_apart, exact_blur, exact_codes, load, load_floats
from support.program import glblur

FOLDER = os.environ.get("GLBLUR_TEST_IMAGES")
FILES = sorted(path for path in Path(FOLDER).resolve().glob("*/*") if path.suffix not in (".txt", ".md")) if FOLDER else []
pytestmark = pytest.mark.skipif(not FILES, reason="GLBLUR_TEST_IMAGES names no folder of pictures")


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_comes_through_sigma_0_as_another_decoder_sees_it(path):
    if path.suffix in (".hdr", ".exr"):
        glblur("apply", path, "-o", "out.exr", "--sigma", 0)
        expected, result = load_floats(path), load_floats("out.exr")
        # libvips takes a Radiance sample as the middle of its step, and stb as the bottom.
        allowed = expected.max(axis=2, keepdims=True) / 255 if path.suffix == ".hdr" else 0
        assert np.isfinite(result).all() and (np.abs(result - expected) <= allowed)[np.isfinite(expected)].all()
        return
    glblur("apply", path, "-o", "out.png", "--sigma", 0)
    expected, result = load(path), load("out.png")
    assert result.shape == expected.shape
    # Decoders differ on the colour of what is transparent, and on how to round ink and 5-bit samples.
    allowed = 1 if path.name in ("cymk.jpg", "rgb16-565.bmp") else 0
    assert (255 * np.abs(result - expected) <= allowed + 1e-6)[(expected[..., 3] > 0) | (result[..., 3] > 0)].all()


@pytest.mark.parametrize("path", [path for path in FILES if path.parent.name == "photos"], ids=lambda path: path.name)
@pytest.mark.parametrize("sigma, edge", [(0.5, "clamp"), (2, "wrap"), (4, "clamp"), (16, "mirror"), (100, "renormalize")])
def test_photos_are_within_one_code(path, sigma, edge):
    if b"Adobe RGB" in Image.open(path).info.get("icc_profile", b""):
        exact = exact_blur(load(path) ** (563 / 256), sigma, edge) ** (256 / 563)
    else:
        exact = exact_codes(load(path), sigma, edge)
    for runner in ("gl", "cpu"):
        glblur("apply", path, "-o", "out.png", "--sigma", sigma, "--edge", edge, "--run-on", runner)
        assert codes_apart(load("out.png"), exact) <= 1, runner
