"""Wall time a run of a sweep, storage included, beside the same run over ZeroMQ.

Usage: sweep_speed.py http://127.0.0.1:8080
"""

import http.client
import json
import statistics
import sys
import time
import urllib.parse
from dataclasses import dataclass
from typing import Any

PAPER_RUN = {
    "plant": "pendulum",
    "plant_options": {"scenario": "vanishing"},
    "period": 0.001,
    "duration": 80,
    "controller": {
        "type": "iadp",
        "beta": 2,
        "g_bar": [[0], [0.1]],
        "c_bar": 2,
        "Gamma": 1e-4,
        "k_c": 5,
        "k_e": 3,
        "buffer_size": 8,
        "basis": [[2, 0], [1, 1], [0, 2], [0, 3], [1, 2], [2, 1]],
    },
}


@dataclass(frozen=True)
class SweepSpeed:
    over_zeromq: float  # s a run
    in_sweep: float

    @property
    def ratio(self) -> float:
        return self.over_zeromq / self.in_sweep


def call(url: str, method: str, path: str, body: object = None) -> Any:
    connection = http.client.HTTPConnection(urllib.parse.urlsplit(url).netloc, timeout=900)
    try:
        connection.request(method, "/api/v1" + path, None if body is None else json.dumps(body))
        reply = connection.getresponse()
        text = reply.read()
    finally:
        connection.close()
    if reply.status >= 300:
        raise RuntimeError(f"{method} {path}: {text.decode()}")
    return json.loads(text) if text else None


def time_one(url: str, route: str, request: object) -> float:
    """From the request until everything is stored. What it made is then deleted."""
    began = time.perf_counter()
    path = f"{route}/{call(url, 'POST', route, request)['id']}"
    result = call(url, "GET", f"{path}?wait=800")
    seconds = time.perf_counter() - began
    if result["state"] != "finished" or result["progress"].get("faulted"):
        raise RuntimeError(f"{path} did not finish: {result['state']}, {result['progress']}")
    call(url, "DELETE", path)
    return seconds


def measure_sweep_speed(url: str, runs: int = 40, repeats: int = 3) -> SweepSpeed:
    """Medians of `repeats` turns of each, on the idle server at `url`."""
    sweep = {"run": PAPER_RUN, "vary": {"seed": list(range(1, runs + 1))}}
    turns = [
        (time_one(url, "/runs", PAPER_RUN), time_one(url, "/sweeps", sweep) / runs)
        for _ in range(repeats)
    ]
    return SweepSpeed(*(statistics.median(times) for times in zip(*turns)))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    speed = measure_sweep_speed(sys.argv[1])
    print(f"Over ZeroMQ {speed.over_zeromq:.2f} s a run, in a sweep {1e3 * speed.in_sweep:.1f} ms:")
    print(f"{speed.ratio:.0f} times less.")
