"""An iadp-plant-sim process, and a controller's end of its socket."""

import contextlib
import os
import subprocess
import tempfile

import zmq
from plant_process import PlantProcess
from server_process import BIN

PROGRAM = str(BIN / "iadp-plant-sim")
PATIENCE = 20


def run_program(*arguments):
    return subprocess.run(
        [PROGRAM, *map(str, arguments)], capture_output=True, text=True, timeout=PATIENCE
    )


class Simulator:
    def __init__(self, plant, socket):
        self.process, self.trace = plant.process, plant.trace
        self.socket = socket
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


@contextlib.contextmanager
def simulator(*arguments, bind=None):
    """Serves on ipc, or on `bind`. On leaving, it checks that the process ends cleanly."""
    with tempfile.TemporaryDirectory() as folder, zmq.Context.instance().socket(zmq.DEALER) as end:
        bind = bind or f"ipc://{folder}/plant"
        plant = PlantProcess(f"{folder}/trace", bind, *map(str, arguments), cwd=folder)
        try:
            end.linger, end.rcvtimeo = 0, PATIENCE * 1000
            end.connect(plant.endpoint)
            yield Simulator(plant, end)
            plant.stop()
            assert plant.process.returncode == 0
            assert os.listdir(folder) == ["trace"]
        finally:
            plant.kill()
