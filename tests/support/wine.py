"""Runs Windows programs."""
import contextlib
import os
import subprocess

from support.program import tool, virtual_display


@contextlib.contextmanager
def wine(prefix, overrides=""):
    """Yields the environment of a Wine with a display of its own."""
    with virtual_display() as display:
        environment = {**os.environ, "DISPLAY": display, "WINEPREFIX": str(prefix), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8",
                       "WINEDLLOVERRIDES": overrides + "mscoree,mshtml,winemenubuilder.exe="}
        environment.pop("XDG_CONFIG_HOME", None)
        # Started apart, so that the server and its services hold no test's pipes.
        quiet = {"env": environment, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "check": False}
        os.makedirs(prefix, exist_ok=True)
        subprocess.run(["wineserver", "--persistent"], **quiet)
        try:
            subprocess.run(["wineboot"], **quiet)
            tool("wine", "cmd", "/c", "exit", env=environment)
            yield environment
        finally:
            subprocess.run(["wineserver", "-k"], **quiet)
            subprocess.run(["wineserver", "-w"], **quiet)
