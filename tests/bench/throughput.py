"""Lockstep periods a second, with the real simulator, beside a bare echo between two processes."""

import statistics
import subprocess

from benching import RESTLESS, TOOLS, heading, row, serving, verdict

ROUNDS = 9
STEPS = 20_000


def echo_rate(folder):
    endpoint, program = f"ipc://{folder}/echo", TOOLS / "iadp-bench-echo"
    with subprocess.Popen([program, "reflect", endpoint, "hello"]):
        return float(subprocess.check_output([program, "ping", endpoint, str(STEPS)]))


def server_rate(server, kind):
    spec = {"plant": "pendulum", "duration": STEPS / 1000, "controller": {"type": kind}}
    run = server.run({**spec, "plant_options": RESTLESS if kind == "iadp-plus" else {}})
    assert run["state"] == "finished", run["fault"]
    return run["timing"]["rate"]


def throughput(folder):
    kinds = ["iadp", "iadp-plus"]
    with serving(folder, "throughput") as server:
        rounds = [
            [echo_rate(folder)] + [server_rate(server, kind) for kind in kinds]
            for _ in range(ROUNDS)
        ]
    echo, *rates = map(statistics.median, zip(*rounds))
    heading("Lockstep, over ipc", "Loop", "Periods a second", "Against the echo")
    row("Bare C echo", f"{echo:,.0f}", "1")
    for kind, rate in zip(kinds, rates):
        row(f"Server and simulator, `{kind}`", f"{rate:,.0f}", verdict(rate / echo, 0.8, True))
