"""Sweeps on an external plant."""

import pytest
from python_plant import PythonPlant
from sweeping import await_progress, carry_out, finish, outcomes, record, seeds, start

RUN = {"plant": "rig", "duration": 0.2, "controller": {"type": "lqr", "gain": [[1]]}}


def starts_and_stops(plant):
    """A repeated stop counts once."""
    kinds = [(each["type"], each["run"]) for each in plant.received if "run" in each]
    return [kind for kind, _ in dict.fromkeys(kinds) if kind != "command"]


def test_runs_go_one_after_another(server, python_plant):
    plant = python_plant()
    sweep = carry_out(server, seeds(RUN, 3))
    assert (sweep["state"], outcomes(server, sweep)) == ("finished", ["finished"] * 3)
    assert starts_and_stops(plant) == ["start", "stop"] * 3
    assert [message["seed"] for message in plant.of_type("start")] == [1, 2, 3]
    assert record(server, server.start(RUN)) == record(server, sweep["runs"][0])

    mixed = {"run": {"controller": {"type": "none"}}, "vary": {"plant": ["rig", "pendulum"]}}
    assert "built-in" in server.expect(422, "POST", "/sweeps", mixed).json["detail"]


def test_it_stops_at_a_fault(server, python_plant):
    plant = python_plant()
    sweep = carry_out(server, {"run": RUN, "vary": {"limits.state_max": [2, 0.5, 2]}})
    assert (sweep["state"], sweep["fault"]["code"]) == ("faulted", "state_limit")
    assert sweep["fault"]["message"].startswith(f"Run {sweep['runs'][1]}: ")
    assert outcomes(server, sweep) == ["finished", "state_limit", "stopped"]
    assert starts_and_stops(plant) == ["start", "stop"] * 2


def test_the_plant_is_held_between_runs(server, python_plant):
    python_plant()
    sweep = start(server, seeds({**RUN, "duration": 0.01}, 30))
    while (reply := server.request("POST", "/runs", RUN)).status == 409:
        assert "busy" in reply.json["detail"]
    assert reply.status == 201
    assert outcomes(server, sweep) == ["finished"] * 30


@pytest.mark.parametrize(
    "route, state, first",
    [
        ("/sweeps/1/cancel", "stopped", "stopped"),
        ("/runs/1/stop", "stopped", "stopped"),
        ("/estop", "faulted", "emergency_stop"),
    ],
)
def test_nothing_starts_after_a_stop(server, python_plant, route, state, first):
    plant = python_plant()
    sweep = start(server, seeds({**RUN, "duration": 1e6}, 2))
    await_progress(server, 1)
    server.expect(409, "POST", "/sweeps", seeds(RUN, 1))
    server.expect(409, "DELETE", "/plants/rig")
    server.expect(200, "POST", route)
    assert finish(server, sweep)["state"] == state
    assert outcomes(server, sweep) == [first, "stopped"]
    assert starts_and_stops(plant) == ["start", "stop"]
    server.expect(200, "DELETE", "/estop")
    assert server.run(RUN)["state"] == "finished"


def test_a_busy_plant_refuses_a_sweep(server, python_plant):
    python_plant()
    server.start({**RUN, "duration": 0})
    assert "busy" in server.expect(409, "POST", "/sweeps", seeds(RUN, 1)).json["detail"]
    assert server.get("/sweeps")["sweeps"] == []


class Tightening(PythonPlant):
    def description(self):
        limit = 1 if self.of_type("stop") else 2
        return {**super().description(), "inputs": [{"name": "u", "min": -limit, "max": limit}]}


class Deaf(PythonPlant):
    def answer(self, message):
        return None if message["type"] == "stop" else super().answer(message)


@pytest.mark.parametrize("kind, words", [(Tightening, "no longer has"), (Deaf, "acknowledge")])
def test_no_run_starts_on_a_plant_in_doubt(server, python_plant, kind, words):
    plant = python_plant(kind)
    sweep = carry_out(server, seeds(RUN, 3))
    assert sweep["state"] == "faulted" and words in sweep["fault"]["message"]
    assert len(plant.of_type("start")) == 1
