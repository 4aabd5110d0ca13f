"""Serves the site as any plain server would, and drives it as a user does."""

import json
import threading
import zlib
from base64 import urlsafe_b64encode
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer


class PlainHandler(SimpleHTTPRequestHandler):
    """It knows neither of the two newer types, and keeps the requests that it gets."""

    extensions_map = dict.fromkeys([".mjs", ".wasm"], "text/plain")

    def handle(self):
        self.server.visits.append(self.client_address)  # a bare connection counts too
        super().handle()

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(PlainHandler, directory=folder)) as server:
        server.visits, server.url = [], f"http://127.0.0.1:{server.server_port}/"
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def fragment(**texts):
    """Written here on its own, so that links already shared keep opening."""
    data = json.dumps({"scanner": "", "grammar": "", "input": "", **texts}).encode()
    return "#work=" + urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")


class Visitor:
    def __init__(self, page):
        self.page = page
        self.view = page.frame_locator("#view iframe")

    def wait(self):
        self.page.wait_for_selector("body:not(.busy) #view[aria-busy=false]", state="attached")

    def visit(self, url):
        self.page.goto("about:blank")
        self.page.goto(url)
        self.wait()

    def reload(self):
        self.page.reload()
        self.wait()

    def click(self, selector):
        self.page.click(selector)
        self.wait()

    def choose(self, menu, value):
        self.page.select_option(f"#{menu}", value)
        self.wait()

    def replace(self, editor, text):
        self.page.focus(f"#{editor} .cm-content")
        self.page.keyboard.press("Control+a")
        self.page.keyboard.insert_text(text)

    def write(self, **texts):
        for editor, text in texts.items():
            self.replace(editor, text)
        self.wait()

    def text(self, editor):
        return "\n".join(self.page.locator(f"#{editor} .cm-line").all_text_contents())

    def shown(self, selector):
        return "".join(self.page.locator(selector).all_text_contents())
