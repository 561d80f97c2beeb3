"""Each of the client's calls, against what the server says by another way."""

import contextlib
import sqlite3
import statistics
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from client_specs import ENDLESS, LEARNING, SHORT
from python_plant import PythonPlant
from server_process import wait_until


def test_a_run_and_what_it_recorded(iadp, client, server, tmp_path):
    run = client.run(LEARNING)
    path = f"/runs/{run['id']}"
    assert run["state"] == "finished" and run == server.get(path) == client.get(run["id"])
    assert run.keys() <= iadp.Run.__annotations__.keys()
    np.testing.assert_equal(client.samples(run), server.columns(run["id"]))
    assert client.weights(run) == server.get(f"{path}/weights")
    assert client.experience(run, points=5) == server.get(f"{path}/experience?points=5")
    assert client.events(run)[-1]["kind"] == "end"
    assert "void iadp_policy(const double *x, double *u)" in client.policy_c(run)
    client.save_csv(run, tmp_path / "run.csv")
    assert (tmp_path / "run.csv").read_bytes() == server.csv(run["id"])
    assert client.replay(run)["identical"]


def test_a_range_of_samples_as_a_frame(client):
    run = client.run(SHORT)
    frame = client.frame(run, start=0.0999, end=0.1101)
    assert list(frame.columns) == [column["name"] for column in run["columns"]]
    assert list(frame["t"]) == pytest.approx([0.1, 0.102, 0.104, 0.106, 0.108, 0.11])
    assert len(client.frame(run, start=1e20)) == 0


def test_numpy_values_in_a_request(client):
    weights = np.diag([1.0, 2, 3, 4])
    run = client.run({**SHORT, "seed": np.int64(7), "controller": {"type": "lqr", "Q": weights}})
    assert (run["spec"]["seed"], run["spec"]["controller"]["Q"]) == (7, weights.tolist())


def test_threads_share_a_client(client):
    with ThreadPoolExecutor(3) as pool:
        runs = list(pool.map(client.run, [{**SHORT, "seed": seed} for seed in (1, 2, 3)]))
    assert [run["spec"]["seed"] for run in runs if run["state"] == "finished"] == [1, 2, 3]


def test_a_fault_is_a_result(client):
    run = client.run({**SHORT, "duration": 5, "controller": {"type": "none"}})
    assert (run["state"], run["fault"]["code"]) == ("faulted", "state_limit")


def test_runs_are_filtered_and_deleted(client):
    first, second = (client.run({**SHORT, "name": name})["id"] for name in ["a+b & ç", "other"])
    assert [run["id"] for run in client.runs()] == [second, first]
    assert [run["id"] for run in client.runs(limit=1)] == [second]
    assert [run["id"] for run in client.runs(q="+b & ç")] == [first]
    client.delete(first)
    assert [run["id"] for run in client.runs()] == [second]


def test_a_live_run_is_followed_steered_and_stopped(client):
    spec = {**ENDLESS, "plant": "pendulum", "controller": {"type": "iadp"}}
    with client.running(spec) as run:
        assert client.wait(run, timeout=0.05)["state"] in ("queued", "running")
        stream = client.stream(run, start=0)
        assert next(data for event, data in stream if event == "samples")["t"][0] == 0
        client.set_setpoint(run, np.array([0.25, 0]))
        client.set_learning(run, False)
        wait_until(lambda: not client.get(run)["progress"]["learn"])
    event, ended = list(stream)[-1]
    assert (event, ended["state"], ended["progress"]["setpoint"]) == ("end", "stopped", [0.25, 0])


def test_an_exception_in_the_block_stops_the_run_and_stays_itself(client):
    with pytest.raises(FileNotFoundError), client.running(ENDLESS) as run:
        for _ in client.stream(run):
            raise FileNotFoundError
    assert client.wait(run)["state"] == "stopped"


def test_the_emergency_stop(iadp, client):
    run = client.start(ENDLESS)
    client.emergency_stop()
    assert client.wait(run)["fault"]["code"] == "emergency_stop"
    with pytest.raises(iadp.IadpError) as refusal:
        client.start(SHORT)
    assert refusal.value.status == 409
    client.clear_emergency_stop()
    assert client.run(SHORT)["state"] == "finished"


def test_an_external_plant_keeps_its_awkward_names(client):
    name = "rig/1 ?#%"
    with contextlib.closing(PythonPlant(states=[{"name": "=x", "unit": "m"}])) as plant:
        assert client.add_plant(name, plant.endpoint)["endpoint"] == plant.endpoint
        run = client.run({"plant": name, "duration": 0.02, "controller": {"type": "none"}})
        assert client.samples(run)["=x"] == [1, 1, 1]
        assert name in [each["name"] for each in client.plants()]
    client.remove_plant(name)
    assert name not in [each["name"] for each in client.plants()]


def test_a_sweep_and_its_summary(iadp, client):
    sweep = client.sweep({**SHORT, "plant_options": {"noise": 0.01}}, {"seed": range(1, 4)}, "s")
    assert (sweep["state"], sweep["name"]) == ("finished", "s")
    assert sweep.keys() <= iadp.Sweep.__annotations__.keys()
    assert [each["id"] for each in client.sweeps()] == [sweep["id"]]
    costs = [run["metrics"]["cost"] for run in client.runs(sweep=sweep["id"])]
    (group,) = client.summary(sweep)["groups"]
    assert len(set(costs)) == 3
    assert group["metrics"]["cost"]["mean"] == pytest.approx(statistics.mean(costs), rel=1e-12)


def test_a_list_longer_than_a_page_and_a_cancelled_sweep(client):
    sweep = client.start_sweep({**SHORT, "duration": 1000}, {"seed": range(1, 1003)})
    client.cancel_sweep(sweep)
    assert client.wait_sweep(sweep)["state"] == "stopped"
    assert [run["id"] for run in client.runs(order="asc")] == sweep["runs"]


def test_learning_from_a_file_its_bytes_or_its_run(client, tmp_path):
    logged = client.run({**SHORT, "duration": 3, "controller": {"type": "iadp-plus"}})
    client.save_csv(logged, tmp_path / "log.csv")
    weights = np.diag([1, 2, 3, 4.0])
    by_hand = {
        "states": [column["name"] for column in logged["columns"][1:5]],
        "inputs": ["force"],
        "input_min": [-10],
        "input_max": 10,
        "time_resets": False,
    }
    results = [
        client.learn_from_run(logged, Q=weights),
        client.learn_from_log(tmp_path / "log.csv", plant="cart-pole", Q=weights),
        client.learn_from_log((tmp_path / "log.csv").read_bytes(), Q=[1, 2, 3, 4], **by_hand),
    ]
    for learned in results:
        assert learned["origin"] == "log"
        assert learned["spec"]["controller"]["Q"] in ([1, 2, 3, 4], weights.tolist())
        np.testing.assert_allclose(
            learned["learning"]["gain"], results[0]["learning"]["gain"], rtol=0.01
        )


def test_a_backup_during_a_run_opens_in_another_server(client, serve, server, tmp_path):
    done, copy = client.run(SHORT)["id"], tmp_path / "copy.db"
    with client.running(ENDLESS):
        client.backup(copy)
    with contextlib.closing(sqlite3.connect(copy)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    assert serve(database=copy).csv(done) == server.csv(done)
