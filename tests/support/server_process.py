"""A real iadp-server on a free port, and a client that checks every answer against OpenAPI."""

import csv
import functools
import http.client
import io
import json
import os
import pathlib
import signal
import subprocess
import time
import urllib.parse

from api_schema import ApiSchema
from processes import end_cleanly, kill

ROOT = pathlib.Path(__file__).resolve().parents[2]
BIN = pathlib.Path(os.environ.get("IADP_BIN", ROOT / "build" / "bin")).resolve()


def wait_until(condition, timeout=30):
    """Returns the condition's first true value. The timeout only ends a test that has failed."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.01)
    return value


def refuse_constant(name):
    raise ValueError(f"{name} is not JSON")


class Reply:
    def __init__(self, response):
        self.status = response.status
        self.headers = response.headers
        self.body = response.read()
        self.media_type = response.headers.get_content_type()

    @functools.cached_property
    def json(self):
        return json.loads(self.body.decode(), parse_constant=refuse_constant)


class Server:
    def __init__(self, database, *arguments, token=None, tls=None, **popen):
        """`tls` is the client's SSL context. Other keywords go to subprocess.Popen."""
        self.database, self.token, self.tls = pathlib.Path(database), token, tls
        self.log_path = self.database.with_suffix(".log")
        self.schema = None
        command = [BIN / "iadp-server", "--listen", "127.0.0.1:0", "--db", database, *arguments]
        with open(self.log_path, "a") as log:
            popen.setdefault("stderr", log)
            self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **popen)
        with self.process.stdout as out:
            line = out.readline()
        assert line.startswith("Dashboard: "), self.log()
        self.url = line.split()[1].rstrip("/")
        self.port = urllib.parse.urlsplit(self.url).port
        self.schema = ApiSchema(self.get("/openapi.json"))

    def log(self):
        return self.log_path.read_text(errors="replace")

    def connect(self):
        if self.tls:
            return http.client.HTTPSConnection("127.0.0.1", self.port, context=self.tls)
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=300)

    def request(self, method, path, body=None, headers=None, prefix="/api/v1"):
        """A dict is sent as JSON, and anything else as it is."""
        sent = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        sent = {name: value for name, value in {**sent, **(headers or {})}.items() if value}
        payload = json.dumps(body) if isinstance(body, dict) else body
        connection = self.connect()
        try:
            connection.request(method, prefix + path, payload, sent)
            reply = Reply(connection.getresponse())
        finally:
            connection.close()
        if self.schema and prefix:
            self.schema.check(method, path, body, reply)
        return reply

    def expect(self, status, method, path, body=None):
        reply = self.request(method, path, body)
        assert reply.status == status, reply.body
        return reply

    def get(self, path):
        return self.expect(200, "GET", path).json

    def register(self, name, endpoint, **more):
        return self.expect(
            201, "POST", "/plants", {"name": name, "endpoint": endpoint, **more}
        ).json

    def start(self, spec):
        return self.expect(201, "POST", "/runs", spec).json["id"]

    def wait(self, run_id):
        run = self.get(f"/runs/{run_id}?wait=240")
        assert run["state"] not in ("queued", "running")
        return run

    def run(self, spec):
        return self.wait(self.start(spec))

    def await_samples(self, run_id, count):
        def enough():
            run = self.get(f"/runs/{run_id}")
            assert run["state"] == "running", run["fault"]
            return run["progress"] and run["progress"]["samples"] >= count and run

        return wait_until(enough)

    def csv(self, run_id):
        return self.expect(200, "GET", f"/runs/{run_id}/samples.csv").body

    def columns(self, run_id):
        """Every sample, as {column name: [values]}."""
        header, *rows = csv.reader(io.StringIO(self.csv(run_id).decode(), newline=""))
        return {name: [float(row[i]) for row in rows] for i, name in enumerate(header)}

    def kill(self):
        kill(self.process)

    def stop(self, how=signal.SIGTERM):
        end_cleanly(self.process, how, self.log)
