"""Prints the time and error of the web kits and their peers. After tests/run --hosts, in tests/:

    PYTHONPATH=. python3 engines/time_web.py
"""
import base64
import contextlib
import tempfile

import numpy as np

from support.pictures import codes_apart, exact_codes, hard_picture
from support.program import glblur
from web import page

WIDTH, HEIGHT, SIGMA = 960, 540, 16
# The setting that is nearest to SIGMA, and what the blur means to average. Kawase has only named sizes.
ENTRIES = {"webgl2 kit": (SIGMA, "linear"), "three kit": (SIGMA, "linear"), "pixi kit": (SIGMA / 1.2923, "linear"),
           "CanvasKit": (SIGMA, "encoded"), "PixiJS BlurFilter": (SIGMA / 1.2923, "encoded"),
           "postprocessing Kawase": (4, "linear")}


def main():
    chart = hard_picture(WIDTH, HEIGHT)
    np.round(255 * chart).astype(np.uint8).tofile("chart.raw")
    for kit in ("webgl2", "three", "pixi"):
        glblur("export", "--kit", kit, "-o", ".")
    with page() as browser:
        answers = {name: browser.run("async (...all) => (await import('/tests/peers.js')).measure(...all)",
                                     name, setting, WIDTH, HEIGHT) for name, (setting, _) in ENTRIES.items()}
    copy = min(answer["copy"] for answer in answers.values())
    print(f"A copy, the quickest of any engine, takes {copy:.1f} ms.")
    print("| blur | copies | its engine's copies | sigma | error | away from the borders |")
    inside, corner = np.s_[5 * SIGMA:-5 * SIGMA, 5 * SIGMA:-5 * SIGMA], np.s_[:260, 300:560]
    for name, answer in answers.items():
        result = np.frombuffer(base64.b64decode(answer["pixels"]), np.uint8).reshape(chart.shape) / 255
        sigmas = np.arange(4, 24, 0.25) if "Kawase" in name else [SIGMA]
        sigma = min(sigmas, key=lambda sigma: np.square(exact_codes(chart[corner], sigma) - result[corner])[inside].mean())
        exact = exact_codes(chart, sigma, space=ENTRIES[name][1])
        print(f"| {name} | {answer['blur'] / copy:.1f} | {answer['blur'] / answer['copy']:.1f} | {sigma:g} "
              f"| {codes_apart(result, exact):g} | {codes_apart(result[inside], exact[inside]):g} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        main()
