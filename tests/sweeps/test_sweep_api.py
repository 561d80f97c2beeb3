"""Requests, summaries and listing."""

import contextlib
import csv
import io
import sqlite3
import statistics

import pytest
from server_process import ROOT
from sweeping import ENDLESS, GRID, SHORT, carry_out, outcomes, record, seeds, start


def summary_rows(server, sweep):
    text = server.expect(200, "GET", f"/sweeps/{sweep['id']}/summary.csv").body.decode()
    return list(csv.DictReader(io.StringIO(text)))


def test_every_combination_and_its_summary(server):
    sweep = carry_out(server, {"name": "gains", **GRID})
    assert (sweep["name"], sweep["state"], sweep["fault"]) == ("gains", "finished", None)
    assert (sweep["run"], sweep["vary"]) == (GRID["run"], GRID["vary"])
    assert sweep["progress"] == {"total": 6, "done": 6, "faulted": 0}
    runs = [server.get(f"/runs/{each}") for each in sweep["runs"]]
    values = [(run["spec"]["seed"], run["spec"]["controller"]["k_c"]) for run in runs]
    assert values == [(1, 1), (1, 5), (2, 1), (2, 5), (3, 1), (3, 5)]
    assert runs[1]["name"] == "iadp on pendulum (seed=1, controller.k_c=5)"
    assert {run["sweep"] for run in runs} == {sweep["id"]}

    summary = server.get(f"/sweeps/{sweep['id']}/summary")
    assert summary["parameters"] == ["controller.k_c"]
    assert [group["values"] for group in summary["groups"]] == [[1], [5]]
    for i, (group, row) in enumerate(zip(summary["groups"], summary_rows(server, sweep))):
        assert (group["runs"], group["finished"], group["faulted"]) == (sweep["runs"][i::2], 3, 0)
        assert (row["controller.k_c"], row["runs"]) == (str(group["values"][0]), "3")
        for metric, figures in group["metrics"].items():
            each = [run["metrics"][metric] for run in runs[i::2]]
            assert (figures["min"], figures["max"]) == (min(each), max(each))
            assert figures["mean"] == pytest.approx(statistics.mean(each), rel=1e-12)
            assert figures["sd"] == pytest.approx(statistics.stdev(each), rel=1e-5, abs=0)
            assert figures["sd"] > 0
            assert {name: float(row[f"{metric}_{name}"]) for name in figures} == figures


def test_faulted_runs_are_counted_and_not_averaged(server):
    run = {"plant": "inverted-pendulum", "duration": 1}
    vary = {"controller.Q": [2], "seed": [1, 2], "controller": [{"type": "none"}, {"type": "lqr"}]}
    sweep = carry_out(server, {"run": run, "vary": vary})
    assert (sweep["state"], sweep["progress"]["faulted"]) == ("finished", 2)
    assert outcomes(server, sweep) == ["state_limit", "finished"] * 2
    assert server.get(f"/runs/{sweep['runs'][0]}")["spec"]["controller"]["Q"] == 2
    fallen, held = server.get(f"/sweeps/{sweep['id']}/summary")["groups"]
    assert (fallen["finished"], fallen["faulted"], fallen["metrics"]["cost"]) == (0, 2, None)
    assert held["values"] == [2, {"type": "lqr"}] and held["metrics"]["cost"]["mean"] > 0
    row = summary_rows(server, sweep)[0]
    assert (row["controller"], row["cost_mean"]) == ('{"type":"none"}', "NaN")


def test_text_stays_text_and_numbers_stay_numbers(server):
    vary = {"name": ['=1+1,"x"'], "plant_options.gain": [-1]}
    (row,) = summary_rows(server, carry_out(server, {"run": SHORT, "vary": vary}))
    assert (row["name"], row["plant_options.gain"]) == ('\'=1+1,"x"', "-1")

    sweep = carry_out(server, seeds({**SHORT, "name": "x" + "é" * 99}, 1))
    assert server.get(f"/runs/{sweep['runs'][0]}")["name"].startswith("xé")


def test_refusals_name_the_cause_and_store_nothing(server):
    hundred = list(range(100))
    cases = [
        ({"seed": [1, 2], "controller.k_c": [1, -1]}, "With seed=1, controller.k_c=-1: controller"),
        ({"controller.kc": [1]}, "controller.kc"),
        ({"plant_options.noise": [0, "loud"]}, "noise=loud: plant_options.noise"),
        ({"plant": ["pendulum", "nothing"]}, "plant is unknown"),
        ({"controller.from_run": [99]}, "run 99, which does not exist"),
        ({"clock": ["realtime"]}, 'clock must be "lockstep"'),
        ({"duration": [0]}, "duration must be above 0"),
        ({"duration.s": [1]}, "not an object"),
        ({"controller..k_c": [1]}, "paths"),
        ({"seed": []}, "vary.seed must be a list"),
        ({"seed": 3}, "vary.seed must be a list"),
        ({"seed": hundred, "a": hundred, "b": hundred}, "1000000 runs"),
        ({f"field{i}": [1] for i in range(17)}, "at most 16"),
        (None, "vary is required"),
    ]
    bodies = [({"run": SHORT, "vary": vary}, words) for vary, words in cases]
    bodies += [({"vary": {}}, "run is required"), ({**GRID, "varies": 1}, "varies")]
    bodies += [({**GRID, "name": 5}, "name")]
    for body, words in bodies:
        assert words in server.expect(422, "POST", "/sweeps", body).json["detail"]
    assert server.expect(422, "POST", "/sweeps", bodies[0][0]).json["field"] == "controller.k_c"
    assert server.get("/sweeps")["sweeps"] == server.get("/runs")["runs"] == []

    for path in ("", "?wait=5", "/summary", "/summary.csv"):
        server.expect(404, "GET", "/sweeps/7" + path)
    server.expect(404, "POST", "/sweeps/7/cancel")
    server.expect(404, "DELETE", "/sweeps/7")


def test_listing_and_deleting(server):
    kept, doomed = (carry_out(server, seeds(SHORT, 2)) for _ in range(2))
    live = start(server, seeds(ENDLESS, 300))
    page = server.get("/sweeps?limit=2")
    assert [each["id"] for each in page["sweeps"]] == [live["id"], doomed["id"]]
    last = server.get(f"/sweeps?offset={page['next_offset']}")
    assert last == {"sweeps": [{k: kept[k] for k in kept if k != "runs"}], "next_offset": None}

    server.expect(409, "DELETE", f"/sweeps/{live['id']}")
    assert server.expect(200, "POST", f"/sweeps/{live['id']}/cancel").json["id"] == live["id"]
    server.get(f"/sweeps/{live['id']}?wait=60")
    for sweep in (live, doomed):
        server.expect(204, "DELETE", f"/sweeps/{sweep['id']}")
        server.expect(404, "GET", f"/sweeps/{sweep['id']}")
    with contextlib.closing(sqlite3.connect(server.database)) as db:
        for query in ("SELECT id FROM runs", "SELECT DISTINCT run_id FROM chunks"):
            assert sorted(row[0] for row in db.execute(query)) == kept["runs"]

    server.expect(204, "DELETE", f"/runs/{kept['runs'][0]}")
    (group,) = server.get(f"/sweeps/{kept['id']}/summary")["groups"]
    assert (group["runs"], group["metrics"]["cost"]["sd"]) == (kept["runs"][1:], 0)


def test_a_version_1_database_opens_whole(serve, tmp_path):
    server = serve()
    run = server.run(SHORT)
    expected = record(server, run["id"])
    server.stop()

    with contextlib.closing(sqlite3.connect(tmp_path / "old.db")) as old:
        old.executescript((ROOT / "schema/migrations/001_runs.sql").read_text())
        old.executescript("PRAGMA application_id = 0x49414450; PRAGMA user_version = 1")
        old.execute("ATTACH ? AS new", [str(server.database)])
        for table in ("runs", "series", "chunks", "events", "knowledge"):
            names = ", ".join(row[1] for row in old.execute(f"PRAGMA main.table_info({table})"))
            old.execute(f"INSERT INTO main.{table} SELECT {names} FROM new.{table}")
        old.commit()

    upgraded = serve(database=tmp_path / "old.db")
    assert upgraded.get(f"/runs/{run['id']}") == run
    assert record(upgraded, run["id"]) == expected
    assert outcomes(upgraded, carry_out(upgraded, seeds(SHORT, 1))) == ["finished"]
