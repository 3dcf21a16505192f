"""The blurs that every target must export, and the check of what a host drew."""
from dataclasses import dataclass

from support.pictures import codes_apart, exact_codes, hard_picture, load, save
from support.program import glblur, printed

PICTURE = hard_picture()


@dataclass(frozen=True)
class Case:
    sigma: str
    edge: str = "clamp"
    space: str = "linear"
    flags: str = ""

    def __str__(self):
        return f"--sigma {self.sigma} --edge {self.edge} --space {self.space} {self.flags}".strip()

    def export(self, target):
        return printed("export", "--target", target, *str(self).split())

    @property
    def frame_format(self):
        # Not RGBA8 for codes: some samplers round each fetch from it.
        return "sRGB8" if self.space == "linear" else "RGBA16F"

    def expected(self, picture=PICTURE):
        if any(word in self.flags for word in ("kawase", "box", "binomial")):
            # These are not the Gaussian, so the export must match the library's own result.
            glblur("apply", save("in.png", picture), "-o", "own.png", "--run-on", "gl", *str(self).split())
            return load("own.png")
        return exact_codes(picture, [float(sigma) for sigma in self.sigma.split(",")], self.edge, self.space)

    def check(self, result, allowed=1, channels=4, picture=PICTURE):
        assert codes_apart(result[..., :channels], self.expected(picture)[..., :channels]) <= allowed


CASES = [
    Case("3", flags="--method linear"), Case("8"), Case("2"), Case("2.5", "mirror"), Case("20", "wrap"),
    Case("5", "transparent"), Case("3", "renormalize", flags="--method linear"), Case("4", space="encoded"),
    Case("16,1", "mirror"), Case("40", flags="--method linear"), Case("1.5", "transparent", flags="--method naive"),
    Case("3", flags="--method kawase"), Case("2", "wrap", flags="--method box --boxes 2"), Case("0"),
    Case("1", flags="--kernel binomial --method separable"), Case("3", flags="--method linear --dither --tolerance 0.1"),
    Case("8", flags="--tuning software"), Case("8,3", "transparent"), Case("0.265"), Case("6", flags="--peak 100000"),
]
DYNAMIC_CASES = [Case("0.3", flags="--dynamic"), Case("9", "transparent", flags="--dynamic")]
