"""Memory, storage and the time of queries, as runs get ten times as long and as many."""

import sqlite3
import statistics

from benching import (
    download,
    heading,
    linked_run,
    long_run,
    row,
    seconds,
    serving,
    status_mb,
    verdict,
)

SAMPLES = 3_600_000


def compare(first, second):
    """The two median times in ms, taken in turns."""
    pairs = [(seconds(first), seconds(second)) for _ in range(41)]
    return [statistics.median(times) * 1e3 for times in zip(*pairs)]


def query(server, path):
    return lambda: server.expect(200, "GET", path)


def storage_ratio(server):
    with sqlite3.connect(server.database) as db:
        ((doubles,),) = db.execute("SELECT sum(width * row_count) FROM series")
    files = server.database.parent.glob(f"{server.database.name}*")
    return sum(path.stat().st_size for path in files) / (8 * doubles)


def record_and_export(server, make_run, samples, source):
    export = download(server, f"/runs/{make_run(server, samples)}/samples.csv")
    speed = samples / seconds(export.wait)
    assert export.returncode == 0
    peak = verdict(status_mb(server.process, "VmHWM"), 50, digits=1)
    row(f"{samples:,}", source, peak, verdict(storage_ratio(server), 1.25), f"{speed:,.0f}")


def memory_heading():
    columns = ["Peak resident, MB", "Storage / raw doubles", "Export, rows a second"]
    heading("A long run and its export", "Samples", "From", *columns)


def linked(folder):
    memory_heading()
    with serving(folder, "linked") as server:
        record_and_export(server, linked_run, SAMPLES, "a plant")


def length(folder):
    memory_heading()
    with serving(folder, "short") as short, serving(folder, "long") as long:
        record_and_export(short, long_run, SAMPLES, "a worker")
        record_and_export(long, long_run, 10 * SAMPLES, "a worker")

        heading("Plot queries", "Query", "3.6 million samples, ms", "36 million, ms", "Ratio")
        for name, path in {
            "The whole run": "/runs/1/samples",
            "Ten seconds of it": "/runs/1/samples?from=1000&to=1010",
            "Its weights": "/runs/1/weights",
        }.items():
            few, many = compare(query(short, path), query(long, path))
            row(name, f"{few:.1f}", f"{many:.1f}", verdict(many / few, 2))


def fill(server, count):
    run = {"plant": "pendulum", "duration": 0.01, "controller": {"type": "iadp"}}
    request = {"run": run, "vary": {"seed": list(range(count))}}
    sweep = server.expect(201, "POST", "/sweeps", request).json["id"]
    assert server.get(f"/sweeps/{sweep}?wait=280")["state"] == "finished"


def count(folder):
    with serving(folder, "few") as few, serving(folder, "many") as many:
        fill(few, 1000)
        fill(many, 10_000)
        heading("The list of runs", "Query", "1,000 runs, ms", "10,000 runs, ms", "Ratio")
        for name, path in {
            "Newest first": "/runs",
            "By cost": "/runs?sort=cost",
            "Finished only": "/runs?state=finished",
        }.items():
            small, large = compare(query(few, path), query(many, path))
            row(name, f"{small:.2f}", f"{large:.2f}", verdict(large / small, 2))
