"""An editor, as far as a language server can tell."""

import json
import os
import subprocess
import sys
import threading
from itertools import count
from queue import SimpleQueue

from tests.support import ROOT

PATIENCE = 60  # seconds, after which a test fails rather than hangs


class Refused(Exception):
    pass


class Client:
    """`with Client("-m", "toolkit", "lsp") as client`. The keywords are those of the request `initialize`."""

    def __init__(self, *arguments, cwd=None, **initialize):
        environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT), str(ROOT / "examples")])}
        self.process = subprocess.Popen(
            [sys.executable, *map(str, arguments)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=cwd,
            env=environment,
        )
        self.notifications = []
        self.versions = {}
        self._incoming = SimpleQueue()
        self._numbers = count(1)
        threading.Thread(target=self._read, daemon=True).start()
        parameters = {"processId": None, "rootUri": None, "capabilities": {}} | initialize
        self.capabilities = self.request("initialize", **parameters)["capabilities"]
        self.notify("initialized")

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        try:
            if not exception[0]:
                self.request("shutdown")
                self.notify("exit")
                assert self.process.wait(PATIENCE) == 0
        finally:
            self.process.kill()
            self.process.wait()
            self.process.stdin.close()

    def _read(self):
        """Anything but the protocol is a failure."""
        with self.process.stdout as stream:
            try:
                while first := stream.readline():
                    assert first.startswith(b"Content-Length: "), first
                    while stream.readline().strip():
                        pass
                    self._incoming.put(json.loads(stream.read(int(first.split()[1]))))
                raise EOFError("the server has gone")
            except Exception as error:
                self._incoming.put(error)

    def _send(self, method, params, **more):
        message = {"jsonrpc": "2.0", "method": method, **more}
        body = json.dumps(message if method in ("shutdown", "exit") else message | {"params": params}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def _receive(self):
        message = self._incoming.get(timeout=PATIENCE)
        if isinstance(message, Exception):
            raise message
        if "method" in message:
            self.notifications.append(message)
        return message

    def notify(self, method, **params):
        self._send(method, params)

    def request(self, method, **params):
        number = next(self._numbers)
        self._send(method, params, id=number)
        while (message := self._receive()).get("id") != number or "method" in message:
            pass
        if "error" in message:
            raise Refused(message["error"]["message"])
        return message["result"]

    def notification(self, method, test=lambda params: True):
        """Takes the first that passes the test, and waits for it if need be."""
        while True:
            for message in self.notifications:
                if message["method"] == method and test(message["params"]):
                    self.notifications.remove(message)
                    return message["params"]
            self._receive()

    def open(self, uri, text, language=""):
        self.versions[uri] = next(self._numbers)
        item = {"uri": uri, "languageId": language, "version": self.versions[uri], "text": text}
        self.notify("textDocument/didOpen", textDocument=item)

    def change(self, uri, text, start=None, end=None):
        """All the text, or that between two (line, column)."""
        self.versions[uri] = next(self._numbers)
        place = {"range": {"start": position(*start), "end": position(*(end or start))}} if start else {}
        document = {"uri": uri, "version": self.versions[uri]}
        self.notify("textDocument/didChange", textDocument=document, contentChanges=[{"text": text, **place}])

    def close(self, uri):
        del self.versions[uri]
        self.notify("textDocument/didClose", textDocument={"uri": uri})

    def diagnostics(self, uri, test=lambda diagnostics: True):
        """The next that are published for the file as it is now, and pass the test."""

        def fits(params):
            is_current = (params["uri"], params.get("version")) == (uri, self.versions.get(uri))
            return is_current and test(params["diagnostics"])

        return self.notification("textDocument/publishDiagnostics", fits)["diagnostics"]

    def ask(self, feature, uri, *place, **params):
        """As in `ask("hover", uri, line, column)`."""
        at = {"position": position(*place)} if place else {}
        return self.request(f"textDocument/{feature}", textDocument={"uri": uri}, **at, **params)

    def colours(self, uri):
        """Each as (line, column, length, kind)."""
        kinds = self.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
        numbers = self.ask("semanticTokens/full", uri)["data"]
        found, line, column = [], 0, 0
        for index in range(0, len(numbers), 5):
            down, right, length, kind, _ = numbers[index : index + 5]
            line, column = line + down, right if down else column + right
            found.append((line, column, length, kinds[kind]))
        return found


def position(line, column):
    return {"line": line, "character": column}
