"""Runs the built program, and other tools."""
import contextlib
import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("GLBLUR_BUILD", ROOT / "build"))
PROGRAM = BUILD / "glblur"
IS_SANITIZED = os.environ.get("GLBLUR_SANITIZED") == "1"


def tool(*words, status=0, **options):
    done = subprocess.run([str(word) for word in words], capture_output=True, timeout=800, **options)
    done.stderr = done.stderr.decode(errors="replace")
    assert done.returncode == status, f"{words}\n{done.stdout[-3000:].decode(errors='replace')}\n{done.stderr[-3000:]}"
    return done


def glblur(*words, **options):
    return tool(PROGRAM, *words, **options)


def printed(*words):
    return glblur(*words).stdout.decode()


def printed_json(*words):
    return json.loads(printed(*words, "--json"))


def refusal(*words, status, **options):
    """The one line with which the program fails."""
    done = glblur(*words, status=status, **options)
    assert done.stdout == b""
    assert done.stderr.startswith("glblur: ") and done.stderr.count("\n") == 1, done.stderr
    return done.stderr


@contextlib.contextmanager
def running(*words, **options):
    process = subprocess.Popen([str(word) for word in words], **options)
    try:
        yield process
    finally:
        process.terminate()
        process.wait()


@contextlib.contextmanager
def virtual_display(size="1400x900", *options):
    """Yields the name of a new X display."""
    with running("Xvfb", "-displayfd", 1, "-noreset", "-nolisten", "tcp", "-screen", 0, f"{size}x24", *options,
                 stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        yield ":" + server.stdout.readline().decode().strip()
