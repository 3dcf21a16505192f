"""Pictures as NumPy arrays of RGBA from 0 to 1, read and blurred without glblur."""
import numpy as np
from PIL import Image

from support.program import tool


def to_light(codes):
    return np.where(codes <= 0.04045, codes / 12.92, ((np.maximum(codes, 0) + 0.055) / 1.055) ** 2.4)


def to_codes(light):
    return np.where(light <= 0.0031308, light * 12.92, 1.055 * np.maximum(light, 0) ** (1 / 2.4) - 0.055)


def on_colors(function, rgba):
    return np.dstack([function(rgba[..., :3]), rgba[..., 3]])


def blur_matrix(length, sigma, edge):
    offsets = np.arange(-int(9 * sigma) - 1, int(9 * sigma) + 2)
    weights = np.exp(-0.5 * (offsets / max(sigma, 1e-3)) ** 2)
    matrix = np.zeros((length, length))
    for pixel in range(length):
        at = pixel + offsets
        folded = at % (2 * length)
        source = {"mirror": np.minimum(folded, 2 * length - 1 - folded), "wrap": at % length}.get(
            edge, np.clip(at, 0, length - 1))
        counts = (source == at) | (edge not in ("transparent", "renormalize"))
        np.add.at(matrix[pixel], source, weights * counts)
    return matrix / (matrix.sum(axis=1, keepdims=True) if edge == "renormalize" else weights.sum())


def exact_blur(values, sigma, edge="clamp"):
    across, down = np.broadcast_to(sigma, 2)
    rows = np.tensordot(blur_matrix(values.shape[0], down, edge), values, (1, 0))
    return np.tensordot(rows, blur_matrix(values.shape[1], across, edge), (1, 1)).transpose(0, 2, 1)


def exact_codes(codes, sigma, edge="clamp", space="linear"):
    """The blur of an opaque or premultiplied picture of sRGB codes."""
    if space == "encoded":
        return exact_blur(codes, sigma, edge)
    return on_colors(to_codes, exact_blur(on_colors(to_light, codes), sigma, edge))


def codes_apart(a, b):
    assert a.shape == b.shape
    return np.abs(np.round(255 * a) - np.round(255 * b)).max()


def hard_picture(width=157, height=101):
    """A zone plate, a frame with dots, and noise; lopsided, so that a flip shows."""
    y, x = np.mgrid[:height, :width]
    plate = 0.5 + 0.5 * np.cos(np.pi * ((x - width / 3) ** 2 + (y - height / 3) ** 2) / width)
    dots = (x % (width - 1) == 0) | (y % (height - 1) == 0) | ((x % 37 == 9) & (y % 29 == 5))
    noise = np.random.default_rng(1).random((height, width)) * (x > 2 * y)
    return np.round(255 * np.dstack([plate, dots, noise, np.ones_like(plate)])) / 255


def save(path, rgba, mode="RGB", **options):
    Image.fromarray(np.round(255 * rgba).astype(np.uint8)).convert(mode).save(path, **options)
    return path


def save_deep(path, rgba, *options):
    """Through ImageMagick, from 16 bits."""
    tool("convert", "-size", f"{rgba.shape[1]}x{rgba.shape[0]}", "-depth", 16, "-endian", "LSB", "rgba:-", "+endian",
         *(options or ["-define", "png:bit-depth=16"]), path, input=np.round(65535 * rgba).astype("<u2").tobytes())
    return path


def load(path):
    """Upright, and with the samples as stored. ImageMagick does the decoding."""
    is_cmyk = tool("identify", "-format", "%[colorspace]", f"{path}[0]").stdout == b"CMYK"
    pam = tool("convert", f"{path}[0]", "-auto-orient", *(["-colorspace"] if is_cmyk else ["-set", "colorspace"]), "sRGB",
               "-type", "TrueColorAlpha", "-depth", 16, "pam:-").stdout
    header, samples = pam.split(b"ENDHDR\n", 1)
    fields = dict(line.split()[:2] for line in header.splitlines()[1:] if not line.startswith(b"#"))
    return np.frombuffer(samples, ">u2").reshape(int(fields[b"HEIGHT"]), int(fields[b"WIDTH"]), 4) / 65535


def load_floats(path):
    """RGB from Radiance HDR or OpenEXR. libvips and FFmpeg do the decoding."""
    if str(path).endswith(".hdr"):
        tool("vips", "rad2float", path, "floats.v")
        tool("vips", "rawsave", "floats.v", "floats.raw")
        return np.fromfile("floats.raw", "f4").reshape(int(tool("vipsheader", "-f", "height", path).stdout), -1, 3)
    size = tool("ffprobe", "-show_entries", "stream=height,width", "-of", "csv=p=0", path).stdout
    width, height = map(int, size.split(b","))
    planes = tool("ffmpeg", "-i", path, "-f", "rawvideo", "-").stdout
    return np.frombuffer(planes, "<f4").reshape(-1, height, width)[[2, 0, 1]].transpose(1, 2, 0)


def save_exr(path, rgb):
    planes = rgb.transpose(2, 0, 1)[[1, 2, 0]].astype("<f4").tobytes()
    tool("ffmpeg", "-f", "rawvideo", "-pix_fmt", "gbrpf32le", "-s", f"{rgb.shape[1]}x{rgb.shape[0]}", "-i", "-",
         "-format", "float", path, input=planes)
    return path
