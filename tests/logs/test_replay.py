"""POST /runs/{id}/replay against the real server."""

import contextlib
import math
import sqlite3
import struct

import pytest
from cart_pole_log import as_csv, frozen, learn, on_short_track, simulate
from server_process import wait_until

LEARNER = {"type": "iadp-plus"}


def spec(controller, plant="cart-pole", duration=1, **more):
    return {"plant": plant, "duration": duration, "controller": controller, **more}


def replay(server, run_id):
    return server.expect(200, "POST", f"/runs/{run_id}/replay").json


def assert_replays(server, run_id):
    verdict = replay(server, run_id)
    assert verdict["identical"] and verdict["first_difference"] is None, verdict["summary"]
    assert verdict["samples"] == len(server.columns(run_id)["t"]) > 0
    assert (verdict["differing"], verdict["largest_difference"]) == (0, 0)


@contextlib.contextmanager
def database_of(server):
    with contextlib.closing(sqlite3.connect(server.database, timeout=30)) as database, database:
        yield database


def tamper(server, run, sample, column, change):
    names = [each["name"] for each in run["columns"]]
    where = f"WHERE run_id = {run['id']} AND series = 'samples' AND level = 0 AND number = 0"
    with database_of(server) as database:
        data = bytearray(database.execute(f"SELECT data FROM chunks {where}").fetchone()[0])
        offset = 8 * (sample * len(names) + names.index(column))
        struct.pack_into("<d", data, offset, change(*struct.unpack_from("<d", data, offset)))
        database.execute(f"UPDATE chunks SET data = ? {where}", [bytes(data)])


def test_every_controller_replays(server):
    noisy = {"noise": 0.002, "delay": 1, "drop_probability": 0.02}
    for request in [
        spec(LEARNER, plant_options=noisy, seed=5),
        spec(LEARNER, "two-link-arm"),
        spec({"type": "iadp"}, "pendulum", plant_options={"send_dx": True}),
        spec({"type": "zsadp"}, "pendulum"),
        spec({"type": "tadp"}, "pendulum"),
        spec({"type": "lqr"}, limits={"slew": 50, "input_max": 1.2}),
        spec({"type": "pid", "kp": [1, 0.1], "ki": [1, 0]}, "pendulum"),
    ]:
        run = server.run(request)
        assert run["state"] == "finished", run["fault"]
        assert_replays(server, run["id"])


def test_attempts_and_faults_replay(server):
    several = server.run(on_short_track(LEARNER))
    tripped = server.run(spec({"type": "none"}, duration=5, attempts=3))
    diverged = server.run(spec({"type": "iadp", "Gamma": 1e9}, "pendulum"))
    assert several["progress"]["attempt"] > 1
    assert (tripped["fault"]["code"], diverged["fault"]["code"]) == ("state_limit", "diverged")
    for run in [several, tripped, diverged]:
        assert_replays(server, run["id"])


def test_a_run_that_ended_on_a_bad_sample_replays(server, python_plant):
    plant = python_plant()
    plant.step = lambda x, u: [x[0] + 0.01 * u[0]] if plant.seq < 50 else []
    run = server.run(spec(LEARNER, "rig"))
    assert run["fault"]["code"] == "bad_sample"
    assert_replays(server, run["id"])


def steer(server, run_id):
    def change(route, body, is_in_force):
        server.expect(202, "POST", f"/runs/{run_id}/{route}", body)
        wait_until(lambda: is_in_force(server.get(f"/runs/{run_id}")["progress"]))

    server.await_samples(run_id, 20)
    change("setpoint", {"setpoint": [0.1, 0]}, lambda now: now["setpoint"][0] == 0.1)
    change("learning", {"learn": False}, lambda now: not now["learn"])
    change("learning", {"learn": True}, lambda now: now["learn"])


@pytest.mark.parametrize("clock", ["lockstep", "realtime"])
def test_a_steered_and_stopped_run_replays_only_with_its_events(server, clock):
    run_id = server.start(spec(LEARNER, "pendulum", 0, clock=clock, watchdog=10))
    steer(server, run_id)
    assert "has not ended" in server.expect(409, "POST", f"/runs/{run_id}/replay").json["detail"]
    server.expect(200, "POST", f"/runs/{run_id}/stop")
    assert server.wait(run_id)["state"] == "stopped"
    assert_replays(server, run_id)

    events = server.get(f"/runs/{run_id}/events")["events"]
    changed_at = next(event["sample"] for event in events if event["kind"] == "setpoint")
    with database_of(server) as database:
        database.execute("DELETE FROM events WHERE kind = 'setpoint'")
    assert replay(server, run_id)["first_difference"]["sample"] >= changed_at


def test_runs_ended_by_the_emergency_stop_or_a_crash_replay(serve):
    server = serve()
    endless = spec(LEARNER, "pendulum", 0, clock="realtime", watchdog=10)
    halted = server.start(endless)
    server.await_samples(halted, 20)
    server.request("POST", "/estop")
    assert server.wait(halted)["fault"]["code"] == "emergency_stop"
    server.request("DELETE", "/estop")
    crashed = server.start(endless)
    server.await_samples(crashed, 20)
    server.kill()

    server = serve()
    assert server.get(f"/runs/{crashed}")["state"] == "interrupted"
    assert_replays(server, halted)
    assert_replays(server, crashed)


def test_a_stop_may_have_overruled_only_the_last_command(server):
    run = server.run(spec({"type": "lqr"}, duration=0.02))
    with database_of(server) as database:
        database.execute("UPDATE series SET row_count = 5")
    tamper(server, run, 4, "command.force", lambda _: 0.0)
    assert not replay(server, run["id"])["identical"]
    with database_of(server) as database:
        database.execute("UPDATE runs SET state = 'stopped'")
    assert replay(server, run["id"])["identical"]
    tamper(server, run, 3, "command.force", lambda _: 0.0)
    assert replay(server, run["id"])["first_difference"]["sample"] == 3


def test_a_run_replays_after_the_one_it_started_from_is_deleted(server):
    source = learn(server, as_csv(simulate(duration=3)), plant="cart-pole")
    assert (
        "no commands" in server.expect(409, "POST", f"/runs/{source['id']}/replay").json["detail"]
    )
    runs = [server.run(spec({**frozen(source), "learn": learns})) for learns in (False, True)]
    server.expect(204, "DELETE", f"/runs/{source['id']}")
    server.expect(404, "POST", f"/runs/{source['id']}/replay")
    for run in runs:
        assert_replays(server, run["id"])


def test_a_tampered_sample_is_found_and_nothing_is_stored(server):
    run = server.run(spec({"type": "lqr", "gain": [-2, -25, -1, -3]}))
    tamper(server, run, 7, "angle", lambda angle: angle + 0.001)
    with database_of(server) as database:
        database.execute("UPDATE runs SET version = '0.0.1'")
        before = list(database.iterdump())

    verdict = replay(server, run["id"])
    first = verdict["first_difference"]
    assert not verdict["identical"] and verdict["differing"] == 1
    assert (first["sample"], first["t"], first["input"]) == (7, pytest.approx(0.014), "force")
    assert first["stored"] == server.columns(run["id"])["command.force"][7]
    moved = 10 * math.tanh(math.atanh(first["stored"] / 10) + 25 * 0.001 / 10) - first["stored"]
    assert first["difference"] == verdict["largest_difference"] == pytest.approx(moved)
    assert (verdict["recorded_by"], verdict["replayed_by"]) == ("0.0.1", run["version"])
    with database_of(server) as database:
        assert list(database.iterdump()) == before


def test_one_bit_and_an_early_end_are_differences(server):
    run = server.run(spec({"type": "lqr"}, duration=0.02))
    tamper(server, run, 2, "command.force", lambda command: command * (1 + 2**-52))
    assert 0 < abs(replay(server, run["id"])["first_difference"]["difference"]) < 1e-15
    tamper(server, run, 4, "angle", lambda _: 3.0)
    assert replay(server, run["id"])["differing"] == 1 + 7
