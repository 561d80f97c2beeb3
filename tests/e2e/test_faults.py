"""The table of faults. In each, the plant ends at its safe inputs, and the run says what happened.

Where the server can still act, the watchdog is set far beyond the test's patience, so only its
`stop` can have made the plant safe. Where it cannot, the plant's watchdog is what is tested.
"""

import math
import resource
import signal
import sqlite3
import time

import pytest
from relay import Relay
from server_process import wait_until
from specs import endless

NEVER = 600
WATCHDOG = 2
# For a machine that is busy with other things.
SLACK = 2


def begin(server, plant, watchdog=NEVER, endpoint=None, **changes):
    server.register("rig", endpoint or plant.endpoint)
    run_id = server.start(endless("rig", watchdog=watchdog, **changes))
    server.await_samples(run_id, 5)
    assert plant.is_active()
    return run_id


def outcome(server, run_id):
    run = server.wait(run_id)
    return run["state"], run["fault"] and run["fault"]["code"], run["stop_acknowledged"]


@pytest.mark.parametrize("clock", ["lockstep", "realtime"])
def test_server_killed(serve, rig, clock):
    server, plant = serve(), rig()
    run_id = begin(server, plant, WATCHDOG, clock=clock, plant_options={"load": 0.5})
    server.kill()
    killed = time.monotonic()
    assert plant.await_safe() < killed + WATCHDOG + SLACK
    assert outcome(serve(), run_id) == ("interrupted", None, None)
    assert not plant.is_active()


def test_server_frozen(server, rig):
    plant = rig()
    run_id = begin(server, plant, WATCHDOG)
    server.process.send_signal(signal.SIGSTOP)
    frozen = time.monotonic()
    assert plant.await_safe() < frozen + WATCHDOG + SLACK
    server.process.send_signal(signal.SIGCONT)
    assert outcome(server, run_id) == ("faulted", "plant_fault", True)
    assert "watchdog" in server.wait(run_id)["fault"]["message"]
    assert not plant.is_active()


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM], ids=["SIGINT", "SIGTERM"])
def test_server_told_to_end(serve, rig, how):
    server, plant = serve(), rig()
    run_id = begin(server, plant)
    server.stop(how)
    assert not plant.is_active()
    assert outcome(serve(), run_id) == ("stopped", None, True)


def test_plant_killed(server, rig):
    plant = rig()
    run_id = begin(server, plant, WATCHDOG)
    plant.kill()
    assert outcome(server, run_id) == ("faulted", "link_lost", False)


def test_plant_frozen(server, rig):
    plant = rig()
    run_id = begin(server, plant, WATCHDOG)
    plant.process.send_signal(signal.SIGSTOP)
    assert outcome(server, run_id) == ("faulted", "link_lost", False)
    plant.process.send_signal(signal.SIGCONT)
    thawed = time.monotonic()
    assert plant.await_safe() < thawed + SLACK


def test_plant_restarted(server, rig):
    plant = rig()
    run_id = begin(server, plant, WATCHDOG)
    plant.kill()
    again = rig(bind=plant.endpoint)
    assert outcome(server, run_id)[:2] == ("faulted", "link_lost")
    assert again.trace("start", "active") == []
    assert server.run(endless("rig", duration=0.05))["state"] == "finished"


def test_plant_told_to_end(server, rig):
    plant = rig()
    run_id = begin(server, plant)
    plant.stop()
    assert not plant.is_active()
    assert outcome(server, run_id)[:2] == ("faulted", "plant_fault")


BAD_SAMPLES = {
    "NaN": lambda sample, _: [{**sample, "x": [math.nan, 0]}],
    "null": lambda sample, _: [{**sample, "x": [None, 0]}],
    "short": lambda sample, _: [{**sample, "x": [0]}],
    "no input": lambda sample, _: [{k: v for k, v in sample.items() if k != "u"}],
    "time stands still": lambda sample, previous: [{**sample, "t": previous["t"]}],
    "oversized": lambda sample, _: [{**sample, "padding": "x" * (2 << 20)}],
    "vastly oversized": lambda sample, _: [{**sample, "padding": "x" * (20 << 20)}],
}


@pytest.mark.parametrize("change", BAD_SAMPLES.values(), ids=BAD_SAMPLES)
def test_bad_sample(server, rig, change):
    plant = rig()
    with Relay(plant.endpoint) as relay:
        run_id = begin(server, plant, endpoint=relay.endpoint)
        relay.spoil_next_sample(change)
        assert outcome(server, run_id)[:2] == ("faulted", "bad_sample")
        plant.await_safe()
    assert all(map(math.isfinite, server.columns(run_id)["angle"]))


STALE_SAMPLES = {
    "duplicate": lambda sample, _: [sample, {**sample, "x": [77, 77]}],
    "out of order": lambda sample, previous: [sample, {**previous, "x": [77, 77]}],
    "another run's": lambda sample, _: [{**sample, "run": "other", "x": [77, 77]}, sample],
}


@pytest.mark.parametrize("change", STALE_SAMPLES.values(), ids=STALE_SAMPLES)
def test_stale_sample_is_dropped_and_counted(server, rig, change):
    plant = rig()
    with Relay(plant.endpoint) as relay:
        run_id = begin(server, plant, endpoint=relay.endpoint)
        relay.spoil_next_sample(change)
        wait_until(lambda: server.get(f"/runs/{run_id}")["timing"]["stale"] == 1)
        server.expect(200, "POST", f"/runs/{run_id}/stop")
        assert outcome(server, run_id) == ("stopped", None, True)
    assert not plant.is_active()
    assert 77 not in server.columns(run_id)["angle"]


def test_tripped_limit(server, rig):
    plant = rig()
    server.register("rig", plant.endpoint)
    run_id = server.start(endless("rig", watchdog=NEVER, limits={"state_min": [-0.5, None]}))
    assert outcome(server, run_id) == ("faulted", "state_limit", True)
    assert plant.trace("active") and not plant.is_active()
    columns = server.columns(run_id)
    assert columns["angle"][-1] < -0.5 <= min(columns["angle"][:-1])
    assert columns["command.torque"][-1] == 0


def test_second_controller(serve, rig, tmp_path):
    first, second, plant = serve(), serve(database=tmp_path / "second.db"), rig()
    run_id = begin(first, plant)
    second.register("rig", plant.endpoint)
    intruder = second.run(endless("rig"))
    assert intruder["fault"]["code"] == "plant_fault" and "busy" in intruder["fault"]["message"]
    assert plant.is_active()
    first.expect(200, "POST", f"/runs/{run_id}/stop")
    assert outcome(first, run_id) == ("stopped", None, True)
    assert not plant.is_active()


def test_full_disk(serve, rig):
    """A limit on the size of files fails each write as a full disk does, and needs no root."""
    server, plant = serve(), rig()
    run_id = begin(server, plant)
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (1, resource.RLIM_INFINITY))
    assert outcome(server, run_id) == ("faulted", "storage", True)
    assert not plant.is_active()
    server.expect(507, "POST", "/runs", endless("rig"))

    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    wait_until(lambda: server.get(f"/runs/{run_id}")["ended"])
    server.stop()
    restarted = serve()
    assert outcome(restarted, run_id) == ("faulted", "storage", True)
    assert len(restarted.columns(run_id)["t"]) >= 5


def test_a_lock_on_the_database_is_ridden_out(server, rig):
    plant = rig()
    run_id = begin(server, plant)
    with sqlite3.connect(server.database, isolation_level=None) as db:
        db.execute("BEGIN IMMEDIATE")
        assert (
            "locked" in server.expect(503, "PATCH", f"/runs/{run_id}", {"name": "x"}).json["detail"]
        )
        db.execute("ROLLBACK")
    server.await_samples(run_id, 150)
    server.expect(200, "POST", f"/runs/{run_id}/stop")
    times = server.columns(run_id)["t"]
    assert times == [i * 0.01 for i in range(len(times))]
