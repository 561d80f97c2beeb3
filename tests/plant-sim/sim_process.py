"""An iadp-plant-sim process, and a controller's end of its socket."""

import contextlib
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

import zmq

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = str(Path(os.environ.get("IADP_BIN", ROOT / "build/bin")).resolve() / "iadp-plant-sim")
PATIENCE = 20


def run_program(*arguments):
    return subprocess.run(
        [PROGRAM, *map(str, arguments)], capture_output=True, text=True, timeout=PATIENCE
    )


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)


class Simulator:
    def __init__(self, process, socket, folder):
        self.process = process
        self.socket = socket
        self.folder = folder
        self.runs = 0

    def send(self, kind, **members):
        self.socket.send_json({"type": kind, "run": f"run-{self.runs}", **members})

    def receive(self, kind=None):
        """The next message; or the next of that kind, past any samples."""
        message = self.socket.recv_json()
        while kind not in (None, "sample") and message["type"] == "sample":
            message = self.socket.recv_json()
        assert kind in (None, message["type"]), message
        return message

    def describe(self, **options):
        self.socket.send_json({"type": "describe", "options": options})
        return self.receive()

    def start(self, clock="lockstep", period=0.002, watchdog=PATIENCE, seed=1, **options):
        self.runs += 1
        self.send(
            "start", clock=clock, period=period, watchdog=watchdog, seed=seed, options=options
        )
        return self.receive()

    def step(self, sample, *u):
        self.send("command", seq=sample["seq"], u=u)
        return self.receive()

    def stop(self):
        self.send("stop")
        self.receive("stopped")

    def trace(self):
        lines = (self.folder / "trace").read_text().split("\n")[:-1]
        return [json.loads(line) for line in lines]


@contextlib.contextmanager
def simulator(*arguments, bind=None):
    """Serves on ipc, or on `bind`. On leaving, it checks that the process ends cleanly."""
    with tempfile.TemporaryDirectory() as folder, zmq.Context.instance().socket(zmq.DEALER) as end:
        command = [PROGRAM, "--bind", bind or f"ipc://{folder}/plant", "--trace", f"{folder}/trace"]
        command += map(str, arguments)
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=folder) as process:
            try:
                ready = process.stdout.readline()
                assert ready.startswith("ready: ")
                end.linger, end.rcvtimeo = 0, PATIENCE * 1000
                end.connect(ready.split()[1])
                yield Simulator(process, end, Path(folder))
                process.terminate()
                assert process.wait(PATIENCE) == 0
                assert os.listdir(folder) == ["trace"]
            finally:
                process.kill()
