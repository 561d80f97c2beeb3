"""Listing, plotting, exporting and deleting what runs recorded."""

import csv
import io
import sqlite3

import numpy
import pytest
from python_plant import PythonPlant
from server_process import ROOT
from specs import endless, on_integrator, paper


def test_a_one_sample_spike_survives_any_decimation(server, python_plant):
    class Spiky(PythonPlant):
        def step(self, x, u):
            return [{1234: 9.0, 1235: -7.0}.get(self.seq, 0.0)]

    python_plant(Spiky)
    run_id = server.run(on_integrator(duration=30))["id"]
    for query in ("points=2", "points=11", "points=200", "points=20&from=12.34&to=29.9", ""):
        plot = server.get(f"/runs/{run_id}/samples?{query}")
        position = plot["values"][plot["columns"].index("position")]
        assert position.index(9) < position.index(-7)
        assert plot["decimated"] and plot["t"] == sorted(plot["t"])

    zoomed = server.get(f"/runs/{run_id}/samples?from=12.335&to=12.375")
    assert (zoomed["values"][0], zoomed["decimated"]) == ([0, 9, -7, 0], False)
    assert server.get(f"/runs/{run_id}/samples?from=99")["t"] == []


def test_experience_has_the_rank_and_singular_value_of_its_entries(server):
    controller = {"type": "iadp", "buffer_size": 4, "buffer_stride": 400}
    run_id = server.run(paper(duration=1.95, controller=controller))["id"]
    experience = server.get(f"/runs/{run_id}/experience")
    assert experience["columns"] == ["Y1", "Y2", "Y3", "Theta"]
    regressors = numpy.array(experience["entries"][-1])[:, :3]
    assert regressors.shape == (4, 3)
    assert experience["rank"][-1] == 3
    smallest = numpy.linalg.svd(regressors, compute_uv=False)[-1]
    assert experience["sigma_min"][-1] == pytest.approx(smallest, rel=1e-6)


def test_names_stay_text_in_csv_and_sql(server, python_plant):
    names = ["=1+1", 'say "hi", twice', "cost", "θ <b>"]
    states = [{"name": name, "unit": "'); DROP TABLE runs; --"} for name in names]

    class Still(PythonPlant):
        def step(self, x, u):
            return x

    python_plant(Still, name="a/b %00 <i>", states=states, initial=[1.0, 2.0, 3.0, 4.0])
    title = "'); DROP TABLE runs; --\r\nX-Injected: 1"
    spec = {"name": title, "plant": "a/b %00 <i>", "duration": 0.05, "controller": {"type": "none"}}
    run = server.run(spec)
    assert run["name"] == title
    assert server.get("/plants/a%2Fb%20%2500%20%3Ci%3E")["name"] == "a/b %00 <i>"

    reply = server.expect(200, "GET", f"/runs/{run['id']}/samples.csv")
    assert "X-Injected" not in reply.headers
    header, first, *_ = csv.reader(io.StringIO(reply.body.decode()))
    assert header[:6] == ["t", "'=1+1", 'say "hi", twice', "cost", "θ <b>", "speed"]
    assert len(set(header)) == len(header)
    assert first[:5] == ["0", "1", "2", "3", "4"]
    assert title not in server.expect(200, "GET", f"/runs/{run['id']}/policy.c").body.decode()


def test_the_list_is_paged_searched_and_sorted(server):
    ids = [
        server.run(paper("none", name=n, duration=d))["id"]
        for n, d in zip("bCa", (0.02, 0.03, 0.01))
    ]

    def listed(query):
        return [run["id"] for run in server.get(f"/runs?{query}")["runs"]]

    assert listed("") == ids[::-1]
    assert server.get("/runs?limit=2")["next_offset"] == 2
    assert server.get("/runs?limit=2&offset=2")["next_offset"] is None
    assert listed("limit=2&offset=2") == ids[:1]
    assert listed("sort=name&order=asc") == [ids[2], ids[0], ids[1]]
    assert listed("sort=cost") == [ids[1], ids[0], ids[2]]
    assert listed("state=faulted") == listed("controller=iadp") == listed("q=%25") == []

    renamed = server.expect(200, "PATCH", f"/runs/{ids[0]}", {"name": "Best so far"}).json
    assert renamed["name"] == "Best so far"
    assert listed("q=best+SO&plant=pendulum") == ids[:1]


def test_deleting_a_run_removes_all_of_it_and_nothing_else(server):
    kept, doomed = (server.run(paper())["id"] for _ in range(2))
    before = server.csv(kept)
    server.expect(204, "DELETE", f"/runs/{doomed}")
    for part in ("", "/samples", "/samples.csv", "/weights", "/events", "/stream", "/policy.c"):
        server.expect(404, "GET", f"/runs/{doomed}{part}")
    with sqlite3.connect(server.database) as db:
        for table in ("chunks", "series", "events", "knowledge"):
            assert db.execute(f"SELECT DISTINCT run_id FROM {table}").fetchall() == [(kept,)]
    assert server.csv(kept) == before

    live = server.start(endless())
    assert live > doomed
    server.expect(409, "DELETE", f"/runs/{live}")


def test_the_documented_way_to_read_the_database_gives_the_samples(server):
    run_id = server.run(paper(duration=1))["id"]
    example = {}
    exec((ROOT / "docs" / "database.md").read_text().split("```python")[1].split("```")[0], example)
    stored = example["samples"](server.database, run_id)
    assert {name: list(stored[name]) for name in stored.dtype.names} == server.columns(run_id)


def test_the_policy_map_is_the_law_at_each_point(server):
    run_id = server.run(endless(clock="lockstep", duration=0.02))["id"]
    grid = server.get(f"/runs/{run_id}/policy?size=3&x_min=-2&x_max=2")
    assert (grid["x"], grid["y"]) == ([-2, 0, 2], [-1, 0, 1])
    expected = -2 * numpy.tanh(numpy.add.outer(grid["y"], grid["x"]) / 2)
    assert numpy.allclose(grid["u"][0], expected, rtol=0, atol=1e-12)

    pid = server.run(paper(controller={"type": "pid", "kp": [[1, 0]]}))["id"]
    assert "state alone" in server.expect(409, "GET", f"/runs/{pid}/policy.c").json["detail"]
