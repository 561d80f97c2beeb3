"""Sample-to-command time as the plant sees it, and the highest rate held, beside a bare echo."""

import contextlib
import json
import pathlib
import subprocess
import sys

import numpy
from benching import TOOLS, bench_plant, downloading, heading, long_run, row, serving, verdict

ROUNDS = 10
RATES = [250, 500, 1000, 2000, 3000, 4000, 6000, 8000, 12000, 16000]


class Contest:
    """Each method controls the measuring plant for one round, and returns what it measured."""

    def __init__(self, server, folder, endpoint, result, period):
        self.server, self.folder, self.endpoint = server, folder, endpoint
        self.result, self.period = result, period
        self.start = json.dumps({"type": "start", "run": "0123456789abcdef", "period": period})
        self.name = endpoint
        server.register(self.name, endpoint)

    def program(self, *command):
        with subprocess.Popen(command):
            return self.result()

    def echo(self):
        return self.program(TOOLS / "iadp-bench-echo", "reflect", self.endpoint, self.start)

    def python(self):
        script = pathlib.Path(__file__).with_name("numpy_law.py")
        return self.program(
            sys.executable, script, self.endpoint, f"{self.folder}/py.db", self.start
        )

    def iadp(self, load=lambda run_id: contextlib.nullcontext()):
        spec = {"plant": self.name, "clock": "realtime", "period": self.period, "duration": 0}
        run_id = self.server.start({**spec, "watchdog": 1, "controller": {"type": "iadp-plus"}})
        with load(run_id):
            measured = self.result()
        self.server.wait(run_id)
        return measured


def percentiles(rounds):
    times = numpy.concatenate([each["times"] for each in rounds]) * 1e6
    return numpy.percentile(times, [50, 99, 99.9])


def latency(folder):
    with serving(folder, "latency") as server, bench_plant(2000) as plant:
        contest = Contest(server, folder, *plant, period=0.001)
        export = f"/runs/{long_run(server, 3_600_000)}/samples.csv"

        def load(run_id):
            return downloading(server, lambda: [f"/runs/{run_id}/stream"] * 5 + [export])

        entrants = {
            "Bare C echo": contest.echo,
            "iadp-server, `iadp-plus`": contest.iadp,
            "The same, under 5 streams and an export": lambda: contest.iadp(load),
            "The paper's law in Python": contest.python,
        }
        # In turns, so that a change in the machine's mood hits them all alike.
        rounds = [[run() for run in entrants.values()] for _ in range(ROUNDS)]

    columns = ["Median, µs", "99%, µs", "99.9%, µs", "Median / echo", "99% / echo"]
    heading("Sample to command at 1 kHz, over TCP", "Controller", *columns)
    echo = percentiles([each[0] for each in rounds])
    for index, name in enumerate(entrants):
        times = percentiles([each[index] for each in rounds])
        ratios = times / echo
        shown = [f"{ratio:.2f}" for ratio in ratios[:2]]
        if index == 1:
            shown = [verdict(ratios[0], 1.25), verdict(ratios[1], 1.5)]
        row(name, *(f"{time:.0f}" for time in times), *shown)


def rate(folder):
    late = {"echo": {}, "iadp": {}}
    with serving(folder, "rate") as server:
        for hertz in RATES:
            with bench_plant(hertz) as plant:
                contest = Contest(server, folder, *plant, period=1 / hertz)
                rounds = [(contest.echo(), contest.iadp()) for _ in range(3)]
            for name, results in zip(late, zip(*rounds)):
                periods = sum(each["periods"] for each in results)
                late[name][hertz] = sum(each["late"] for each in results) / periods
            if all(shares[hertz] > 0.1 for shares in late.values()):
                break

    heading("Late commands", "Rate, Hz", "Bare C echo", "iadp-server, `iadp-plus`")
    for hertz in late["echo"]:
        row(hertz, *(f"{shares[hertz]:.2%}" for shares in late.values()))
    held = [max([0] + [hz for hz in shares if shares[hz] < 0.01]) for shares in late.values()]
    row("Highest with under 1%", *held)
