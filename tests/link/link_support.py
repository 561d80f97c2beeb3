"""Plant programs as processes, and a controller on pyzmq that checks traffic against the schema."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
import uuid

import jsonschema
import zmq
from processes import end_cleanly
from server_process import BIN, ROOT, refuse_constant, wait_until

HELPERS = BIN.parent / "tests" / "bin"
SCHEMA = json.loads((ROOT / "schema" / "plant-protocol.schema.json").read_text())
TRACED_RIGS = {
    "c": [HELPERS / "link_traced_rig"],
    "python": [sys.executable, ROOT / "tests" / "link" / "programs" / "traced_rig.py"],
}
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT / "link" / "python")}
PATIENCE = 30  # s; it only ends a test that has failed


def validate(message, sender):
    """Against the message's own definition, which is quicker than trying each and says more."""
    assert {"$ref": f"#/$defs/{message['type']}"} in SCHEMA["$defs"][f"from_{sender}"]["oneOf"]
    schema = {"$ref": f"#/$defs/{message['type']}", "$defs": SCHEMA["$defs"]}
    jsonschema.Draft202012Validator(schema).validate(message)


def run_program(*command, **environment):
    return subprocess.run(
        command, env={**ENVIRONMENT, **environment}, capture_output=True, text=True, timeout=120
    )


class Plant(contextlib.AbstractContextManager):
    """A program that prints `Serving: ENDPOINT` when it is ready."""

    def __init__(self, command, *arguments, bind="tcp://127.0.0.1:*", **environment):
        self._out, self._log = (tempfile.TemporaryFile("a") for _ in range(2))
        self.process = subprocess.Popen(
            [*command, "--bind", bind, *arguments],
            env={**ENVIRONMENT, **environment},
            stdout=self._out,
            stderr=self._log,
        )
        try:
            self.endpoint = wait_until(self._announced)
        except AssertionError:
            self.process.kill()
            raise

    def _announced(self):
        assert self.process.poll() is None, self.log()
        return next((line[9:] for line in self._lines() if line.startswith("Serving: ")), None)

    def _lines(self):
        return os.pread(self._out.fileno(), 1 << 24, 0).decode().split("\n")[:-1]

    def log(self):
        return os.pread(self._log.fileno(), 1 << 20, 0).decode()

    def writes(self):
        """What a traced rig's actuator has been given."""
        return [int(line) / 1000 for line in self._lines() if not line.startswith("Serving")]

    def __exit__(self, *_):
        try:
            end_cleanly(self.process, log=self.log)
        finally:
            self._out.close()
            self._log.close()


class Controller(contextlib.AbstractContextManager):
    def __init__(self, endpoint, **options):
        self.socket = zmq.Context.instance().socket(zmq.DEALER)
        for name, value in {"linger": 0, "rcvtimeo": 1000 * PATIENCE, **options}.items():
            setattr(self.socket, name, value)
        self.socket.connect(endpoint)
        self.run = self.sample = None

    def __exit__(self, *_):
        self.socket.close()

    def send(self, kind, **members):
        self.socket.send_json({"type": kind, "run": self.run, **members})

    def receive(self):
        message = json.loads(self.socket.recv(), parse_constant=refuse_constant)
        if message["type"] == "sample":
            self.sample = message
        if None not in message.get("x", []):
            validate(message, "plant")
        return message

    def expect(self, kind):
        """Passes over samples, and fails on anything else."""
        for _ in range(10_000):
            message = self.receive()
            if message["type"] == kind or message["type"] != "sample":
                break
        assert message["type"] == kind, message
        return message

    def ask_to_start(self, **members):
        self.run = f'"é" {uuid.uuid4()}'
        usual = {"clock": "realtime", "period": 0.01, "watchdog": 20, "seed": 1, "options": {}}
        self.send("start", **{**usual, **members})

    def start(self, **members):
        self.ask_to_start(**members)
        return self.expect("sample")

    def command(self, u):
        self.send("command", seq=self.sample["seq"], u=[u])

    def synchronise(self):
        """Returns once the plant has dealt with all that was sent."""
        self.send("describe")
        return self.expect("description")

    def stop(self):
        self.send("stop")
        assert self.expect("stopped")["run"] == self.run
