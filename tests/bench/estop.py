"""From sending POST /estop to the plant's inputs being safe, on a server under load."""

import random
import time

import numpy
from plant_process import PlantProcess
from benching import downloading, heading, long_run, row, serving, verdict
from server_process import wait_until

PRESSES = 500


def press(server, plant, live):
    """Half of the runs are slow ones, whose loop is asleep when the stop comes."""
    period = random.choice([0.001, 0.1])
    spec = {"plant": "rig", "clock": "realtime", "period": period, "duration": 0, "watchdog": 5}
    live[0] = server.start({**spec, "controller": {"type": "lqr"}})
    wait_until(plant.is_active)
    time.sleep(random.uniform(0.06, 0.12))
    pressed = time.monotonic()
    server.expect(200, "POST", "/estop")
    assert server.wait(live[0])["fault"]["code"] == "emergency_stop"
    server.expect(200, "DELETE", "/estop")
    return plant.await_safe() - pressed


def estop(folder):
    random.seed(1)
    plant = PlantProcess(f"{folder}/trace", "tcp://127.0.0.1:*", "--model", "pendulum")
    try:
        with serving(folder, "estop") as server:
            live = [long_run(server, 3_600_000)]
            exports = [f"/runs/{live[0]}/samples.csv"] * 2
            server.register("rig", plant.endpoint)
            with downloading(server, lambda: exports + [f"/runs/{live[0]}/stream"] * 5):
                times = numpy.array([press(server, plant, live) for _ in range(PRESSES)]) * 1e3
    finally:
        plant.stop()
    title = "Emergency stop, under 2 exports and 5 streams"
    heading(title, "Presses", "Median, ms", "99%, ms", "Longest, ms")
    median, tail = numpy.percentile(times, [50, 99])
    row(PRESSES, f"{median:.2f}", verdict(tail, 10), f"{times.max():.2f}")
