"""Half an hour of runs starting and stopping, slow and vanishing clients, and restarting plants."""

import collections
import concurrent.futures
import os
import pathlib
import random
import socket
import struct
import time

from plant_process import PlantProcess
from benching import heading, row, serving, status_mb

MINUTES = float(os.environ.get("IADP_SOAK_MINUTES", 30))
REALTIME = {"clock": "realtime", "period": 0.002, "watchdog": 5, "duration": 0}


class Soak:
    """Each method is one round of something that goes on throughout."""

    def __init__(self, server, folder):
        self.server, self.folder = server, folder
        self.counts, self.readings = collections.Counter(), []
        options = {"random_load": 0.2, "noise": 0.001}
        spec = {"plant": "pendulum", "plant_options": options, "controller": {"type": "iadp-plus"}}
        self.steady = server.start({**spec, **REALTIME})

    def check_whole(self, run):
        """The link lost nothing, and the database has everything that the loop took."""
        taken = run["progress"]["samples"]
        stored = self.server.get(f"/runs/{run['id']}/samples?points=2")
        assert run["timing"]["lost"] == 0 and stored["samples"] == taken
        assert taken == 0 or round(stored["t"][-1] / run["spec"]["period"]) + 1 == taken
        self.counts["samples"] += taken

    def retire(self, run_id, states):
        run = self.server.wait(run_id)
        assert run["state"] in states, run["fault"]
        self.check_whole(run)
        self.server.expect(204, "DELETE", f"/runs/{run_id}")
        self.counts["runs"] += 1

    def start_and_stop(self):
        kind = random.choice(["none", "iadp", "iadp-plus", "lqr"])
        clock = random.choice([REALTIME, {"duration": 1, "watchdog": 30}])
        run_id = self.server.start({"plant": "pendulum", "controller": {"type": kind}, **clock})
        time.sleep(random.uniform(0, 1.5))
        self.server.expect(200, "POST", f"/runs/{run_id}/stop")
        self.retire(run_id, ("finished", "stopped"))

    def restart_a_plant(self):
        plant = PlantProcess(f"{self.folder}/trace", f"ipc://{self.folder}/rig", "--model", "f16")
        try:
            spec = {"plant": "rig", "controller": {"type": "lqr"}, **REALTIME, "watchdog": 2}
            run_id = self.server.start(spec)
            time.sleep(random.uniform(0.1, 3))
            self.server.get("/plants")
        finally:
            plant.kill()
        self.retire(run_id, ("faulted",))
        self.counts["plant restarts"] += 1

    def misbehave(self):
        """Reads a little, dawdles or stalls, then vanishes with a reset."""
        path = random.choice(["/stream", "/samples.csv", "?wait=100", "/samples", "/experience"])
        with socket.create_connection(("127.0.0.1", self.server.port)) as client:
            client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            request = f"GET /api/v1/runs/{self.steady}{path} HTTP/1.1\r\nHost: localhost\r\n\r\n"
            client.sendall(request[: random.choice([20, 1000, 1000, 1000])].encode())
            for _ in range(random.randrange(30)):
                time.sleep(0.1)
                try:
                    client.recv(random.choice([1, 512]), socket.MSG_DONTWAIT)
                except BlockingIOError:
                    continue
        time.sleep(0.05)
        self.counts["bad clients"] += 1

    def measure(self):
        process, wal = self.server.process, pathlib.Path(f"{self.server.database}-wal")
        descriptors = len(os.listdir(f"/proc/{process.pid}/fd"))
        self.readings.append((status_mb(process, "VmRSS"), descriptors, wal.stat().st_size / 1e6))
        time.sleep(0.5)


def soak(folder):
    with serving(folder, "soak", "--plant", f"rig=ipc://{folder}/rig") as server:
        test, deadline = Soak(server, folder), time.monotonic() + 60 * MINUTES

        def repeat(action):
            while time.monotonic() < deadline:
                action()

        actions = [test.measure, test.restart_a_plant] + [test.start_and_stop] * 2
        actions += [test.misbehave] * 6
        with concurrent.futures.ThreadPoolExecutor(len(actions)) as pool:
            list(pool.map(repeat, actions))
        steady = server.expect(200, "POST", f"/runs/{test.steady}/stop").json
        assert steady["state"] == "stopped", steady["fault"]
        test.check_whole(steady)

    totals = ", ".join(f"{count:,} {name}" for name, count in sorted(test.counts.items()))
    title = f"Soak: {MINUTES:g} minutes, no crash and no sample lost ({totals})"
    heading(title, "Fifth", "Mean resident, MB", "Mean descriptors", "Largest WAL, MB")
    size = len(test.readings) // 5
    for part in range(5):
        resident, descriptors, wal = zip(*test.readings[part * size : (part + 1) * size])
        row(
            part + 1,
            f"{sum(resident) / size:.1f}",
            f"{sum(descriptors) / size:.0f}",
            f"{max(wal):.1f}",
        )
