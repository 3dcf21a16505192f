"""What is carried beside the pixels, and what must not be. ExifTool is the judge."""
import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from support.files import copy
from support.pictures import codes_apart, hard_picture, load, save
from support.program import glblur, tool

PICTURE = hard_picture(61, 43)
OUTPUTS = ["out.jpg", "out.png", "out.webp", "out.tif", "out.avif", "out.jxl"]


def tags(path):
    return json.loads(tool("exiftool", "-json", "-n", "-a", path).stdout)[0]


def tagged(*assignments):
    tool("exiftool", "-overwrite_original", "-n", *assignments, save("in.jpg", PICTURE))
    return "in.jpg"


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("name", ["in.jpg", "in.png", "in.webp"])
def test_exif_orientation_is_applied(name, orientation):
    exif = Image.Exif()
    exif[0x112] = orientation
    stored = load(save("plain" + name, PICTURE))
    copy(save(name, PICTURE, exif=exif.tobytes()))
    upright = [stored, stored[:, ::-1], stored[::-1, ::-1], stored[::-1], stored.swapaxes(0, 1), np.rot90(stored, -1),
               stored[::-1, ::-1].swapaxes(0, 1), np.rot90(stored)][orientation - 1]
    assert codes_apart(load("out.png"), upright) == 0


@pytest.mark.parametrize("source", ["in.jpg", "in.png", "in.tif", "in.bmp"])
@pytest.mark.parametrize("output", OUTPUTS)
def test_dots_per_inch_are_carried(source, output):
    copy(save(source, PICTURE, dpi=(300, 150)), output)
    copy(output, "back.png")
    assert Image.open("back.png").info["dpi"] == pytest.approx((300, 150), abs=0.1)
    assert output == "out.png" or tags(output)["XResolution"] == pytest.approx(300, abs=0.1)


def test_dots_per_inch_turn_with_the_picture():
    copy(tagged("-Orientation=6", "-JFIF:ResolutionUnit=1", "-JFIF:XResolution=300", "-JFIF:YResolution=150"))
    assert Image.open("out.png").info["dpi"] == pytest.approx((150, 300), abs=0.1)


def test_a_cameras_adobe_rgb_mark_is_heeded_and_carried():
    tagged("-ColorSpace=65535", "-InteropIndex=R03", "-Artist=someone")
    glblur("apply", "in.jpg", "-o", "out.jpg")
    found = tags("out.jpg")
    assert (found["ColorSpace"], found["InteropIndex"]) == (65535, "R03") and "Artist" not in found
    copy("in.jpg", "out.tif")
    assert "Adobe RGB" in tags("out.tif")["ProfileDescription"] and tags("out.tif")["GreenMatrixColumn"].startswith("0.205")


@pytest.mark.parametrize("output", OUTPUTS)
def test_private_metadata_is_kept_only_on_request_and_a_thumbnail_never(output):
    thumbnail = Path(save("small.jpg", PICTURE[:20, :20])).read_bytes()
    tagged("-Artist=someone", "-GPSLatitude=12.5", "-XMP:City=somewhere", "-Orientation=6", "-XMP:Orientation=6",
           "-ThumbnailImage<=small.jpg")
    assert thumbnail in Path("in.jpg").read_bytes()
    copy("in.jpg", output)
    assert not {"Artist", "GPSLatitude", "City"} & tags(output).keys()

    errors = copy("in.jpg", output, "--keep-metadata")
    found = tags(output)
    assert (found["Artist"], found["City"], found["Orientation"]) == ("someone", "somewhere", 1)
    assert "TIFF gets only" in errors if output == "out.tif" else found["GPSLatitude"] == 12.5
    assert "ThumbnailImage" not in found and thumbnail[-200:] not in Path(output).read_bytes()
    copy(output, "back.jpg", "--keep-metadata")
    assert (tags("back.jpg")["Artist"], tags("back.jpg")["City"], tags("back.jpg")["ImageWidth"]) == ("someone", "somewhere", 43)


def test_thumbnails_are_dropped_from_their_other_hiding_places():
    thumbnail = Path(save("small.jpg", PICTURE[:20, :20])).read_bytes()
    exif = Image.Exif()
    exif[0x13B], exif[0x8649], exif[0x8769] = "someone", thumbnail, {0x927C: thumbnail}
    tool("exiftool", "-m", "-XMP-xmp:ThumbnailImage<=small.jpg", save("in.jpg", PICTURE, exif=exif.tobytes()))
    assert thumbnail in Path("in.jpg").read_bytes()
    assert "may hold a picture" in copy("in.jpg", "out.jpg", "--keep-metadata")
    assert tags("out.jpg")["Artist"] == "someone"
    assert thumbnail[-200:] not in Path("out.jpg").read_bytes() and b"/9j/" not in Path("out.jpg").read_bytes()
