"""Serves the current folder, with the engines from npm, to Chromium."""
import contextlib
import http.server
import json
import threading
from pathlib import Path

from support.browser import chromium
from support.program import BUILD, ROOT

HERE = ROOT / "tests/engines"
MODULES = BUILD / "npm/node_modules"
IMPORTS = {"three": "/npm/three/build/three.module.js", "three/addons/": "/npm/three/examples/jsm/",
           "pixi.js": "/npm/pixi.js/dist/pixi.mjs", "postprocessing": "/npm/postprocessing/build/index.js"}


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextlib.contextmanager
def page():
    Path("npm").symlink_to(MODULES)
    Path("tests").symlink_to(HERE)
    Path("index.html").write_text(f'<!doctype html><script type="importmap">{json.dumps({"imports": IMPORTS})}</script><body>')
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), QuietHandler) as server, chromium("profile") as browser:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        browser.open(f"http://127.0.0.1:{server.server_port}/")
        try:
            yield browser
        finally:
            server.shutdown()
