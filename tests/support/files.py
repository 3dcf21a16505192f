"""Files of kinds that no common tool writes, built from their specifications."""
import struct
import zlib
from pathlib import Path

import numpy as np
from PIL import ImageCms

from support.program import glblur

SRGB_PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


def copy(source, name="out.png", *flags):
    """What the program says as it takes a file through sigma 0."""
    return glblur("apply", source, "-o", name, "--sigma", 0, *flags).stderr


def written(path, data):
    Path(path).write_bytes(data)
    return path


def power_profile(*exponents):
    """sRGB's, with a plain power for each of its curves."""
    profile = bytearray(SRGB_PROFILE)
    for tag, exponent in zip([b"rTRC", b"gTRC", b"bTRC"], np.broadcast_to(exponents, 3)):
        struct.pack_into(">II", profile, profile.index(tag) + 4, len(profile), 16)
        profile += b"para" + struct.pack(">III", 0, 0, round(exponent * 65536))
    struct.pack_into(">I", profile, 0, len(profile))
    return bytes(profile)


def png_chunk(data):
    return struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data))


def tiff(*pages):
    """Each page is its samples, its photometric type, and more tags with one short or a list of them."""
    data, link = bytearray(b"II*\0" + bytes(4)), 4
    for samples, photometric, more in pages:
        height, width, count = samples.shape
        tags = {256: width, 257: height, 258: [8 * samples.itemsize] * count, 259: 1, 262: photometric, 273: len(data),
                277: count, 278: height, 279: samples.nbytes, 339: [3 if samples.dtype.kind == "f" else 1] * count, **more}
        data += samples.tobytes() + bytes(samples.nbytes % 2)
        entries = b""
        for tag, value in sorted(tags.items()):
            if np.ndim(value) == 0:
                entries += struct.pack("<HHII", tag, 4, 1, value)
                continue
            shorts = np.array(value, "<u2").tobytes()
            entries += struct.pack("<HHI4s", tag, 3, len(value), shorts if len(value) < 3 else struct.pack("<I", len(data)))
            data += shorts
        struct.pack_into("<I", data, link, len(data))
        data += struct.pack("<H", len(tags)) + entries + bytes(4)
        link = len(data) - 4
    return bytes(data)


def bmp(header_size, width, height, bits, pixels, compression=0, palette=b"", masks=()):
    if header_size == 12:
        header = struct.pack("<IHHHH", 12, width, height, 1, bits)
    else:
        header = struct.pack("<IiiHHI20x", header_size, width, height, 1, bits, compression) + np.array(masks, "<u4").tobytes()
        header = header if header_size == 40 else header.ljust(header_size, b"\0")[:header_size]
    start = 14 + len(header) + len(palette)
    return b"BM" + struct.pack("<I4xI", start + len(pixels), start) + header + palette + pixels


def exr(*parts, origin=(0, 0), display=None, aspect=1):
    """Each part maps the names of its channels to planes of floats."""
    def attribute(name, kind, value):
        return f"{name}\0{kind}\0".encode() + struct.pack("<I", len(value)) + value
    height, width = next(iter(parts[0].values())).shape
    window = (*origin, origin[0] + width - 1, origin[1] + height - 1)
    is_multipart = len(parts) > 1
    head, chunks = b"v/1\1" + struct.pack("<I", 0x1402 if is_multipart else 0x402), []
    for index, part in enumerate(parts):
        channels = b"".join(name.encode() + b"\0" + struct.pack("<4I", 2, 0, 1, 1) for name in sorted(part)) + b"\0"
        head += (attribute("channels", "chlist", channels) + attribute("compression", "compression", b"\0")
                 + attribute("dataWindow", "box2i", struct.pack("<4i", *window))
                 + attribute("displayWindow", "box2i", struct.pack("<4i", *(display or window)))
                 + attribute("lineOrder", "lineOrder", b"\0") + attribute("pixelAspectRatio", "float", struct.pack("<f", aspect))
                 + attribute("screenWindowCenter", "v2f", bytes(8))
                 + attribute("screenWindowWidth", "float", struct.pack("<f", 1)))
        if is_multipart:
            head += (attribute("name", "string", b"part%d" % index) + attribute("type", "string", b"scanlineimage")
                     + attribute("chunkCount", "int", struct.pack("<i", height)))
        head += b"\0"
        for y in range(height):
            row = b"".join(part[name][y].astype("<f4").tobytes() for name in sorted(part))
            chunks.append(struct.pack("<i", index) * is_multipart + struct.pack("<ii", origin[1] + y, len(row)) + row)
    head += b"\0" * is_multipart
    offsets = np.cumsum([len(head) + 8 * len(chunks)] + [len(chunk) for chunk in chunks[:-1]])
    return head + offsets.astype("<u8").tobytes() + b"".join(chunks)
