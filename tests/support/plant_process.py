"""An iadp-plant-sim process that stands in for a rig, with a trace of what its actuator did."""

import json
import pathlib
import subprocess

from processes import end_cleanly, kill
from server_process import BIN, wait_until


class PlantProcess:
    def __init__(self, trace_path, bind, *arguments, cwd=None):
        self.trace_path = pathlib.Path(trace_path)
        command = [BIN / "iadp-plant-sim", "--bind", bind, "--trace", trace_path, *arguments]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=cwd)
        with self.process.stdout as out:
            ready = out.readline()
        assert ready.startswith("ready: ")
        self.endpoint = ready.split()[1]

    def trace(self, *events):
        """The lines of those events, or of all."""
        lines = [json.loads(line) for line in self.trace_path.read_text().split("\n")[:-1]]
        return [line for line in lines if not events or line["event"] in events]

    def is_active(self):
        changes = self.trace("active", "safe")
        return bool(changes) and changes[-1]["event"] == "active"

    def await_safe(self):
        """Returns the monotonic time at which the inputs went safe for good."""
        wait_until(lambda: not self.is_active())
        last = self.trace("safe")[-1]
        assert all(u == 0 for u in last["u"])
        return last["time"]

    def kill(self):
        kill(self.process)

    def stop(self):
        end_cleanly(self.process)
