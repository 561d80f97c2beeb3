"""Wall time for a run of a sweep, storage included, beside the same run over ZeroMQ."""

import statistics
import time

from benching import heading, row, serving, verdict
from numpy_law import PAPER_BASIS

PAPER_RUN = {"plant": "pendulum", "controller": {"type": "iadp", "basis": PAPER_BASIS}}
RUNS = 40
TURNS = 3


def time_one(server, route, request):
    """From the request until everything is stored. What it made is then deleted."""
    began = time.perf_counter()
    path = f"{route}/{server.expect(201, 'POST', route, request).json['id']}"
    result = server.get(f"{path}?wait=280")
    seconds = time.perf_counter() - began
    assert result["state"] == "finished" and not result["progress"].get("faulted"), result
    server.expect(204, "DELETE", path)
    return seconds


def sweep(folder):
    request = {"run": PAPER_RUN, "vary": {"seed": list(range(RUNS))}}
    with serving(folder, "sweep") as server:
        turns = [
            (time_one(server, "/runs", PAPER_RUN), time_one(server, "/sweeps", request) / RUNS)
            for _ in range(TURNS)
        ]
    alone, swept = (statistics.median(times) * 1e3 for times in zip(*turns))
    columns = ["Over ZeroMQ, ms", f"In a sweep of {RUNS}, ms", "Times less"]
    heading("A run of the paper's pendulum, 80,000 steps", *columns)
    row(f"{alone:,.0f}", f"{swept:.1f}", verdict(alone / swept, 50, True, 0))
