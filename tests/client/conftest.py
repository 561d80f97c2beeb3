"""The client from the source tree, and a server for it."""

import http.server
import importlib
import os
import threading

import pytest
from server_process import ROOT

CLIENT = ROOT / "server" / "client"


@pytest.fixture(autouse=True)
def iadp(monkeypatch):
    """The module, which a test's scripts can import too, free of the user's settings."""
    for name in list(os.environ):
        if name in ("IADP_URL", "IADP_TOKEN") or name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)
    monkeypatch.syspath_prepend(CLIENT)
    monkeypatch.setenv("PYTHONPATH", str(CLIENT))
    return importlib.import_module("iadp_client")


@pytest.fixture
def server(server, monkeypatch):
    monkeypatch.setenv("IADP_URL", server.url)
    return server


@pytest.fixture
def client(iadp, server):
    return iadp.Client(server.url)


class StandIn(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.asked.append(self.path)
        self.wfile.write(self.server.answer(self.path))

    do_POST = do_GET


@pytest.fixture
def stand_in():
    """For what the real server does not do on demand. Set `answer(path)` to give raw bytes."""
    with http.server.HTTPServer(("127.0.0.1", 0), StandIn) as mock:
        mock.asked, mock.url = [], f"http://127.0.0.1:{mock.server_port}"
        mock.answer = lambda path: b"HTTP/1.0 502 Bad Gateway\r\n\r\n<html>"
        thread = threading.Thread(target=mock.serve_forever, args=[0.01])
        thread.start()
        yield mock
        mock.shutdown()
        thread.join()
