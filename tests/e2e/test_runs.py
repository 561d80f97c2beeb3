"""What a run does, judged from the plant's side and against closed forms."""

import json
import math
import struct

import jsonschema
import pytest
from python_plant import PythonPlant
from server_process import ROOT, wait_until
from specs import endless, on_integrator, paper


def test_metrics_match_the_closed_form_of_a_decaying_state(server):
    options = {"A": [[-1]], "B": [[1]], "start": [2]}
    controller = {"type": "none", "Q": 3}
    spec = {"plant": "linear", "plant_options": options, "controller": controller}
    metrics = server.run({**spec, "period": 0.002, "duration": 1})["metrics"]
    integral = 2 * (1 - math.exp(-2))
    assert metrics["steps"] == 500
    assert metrics["state_deviation"] == pytest.approx(integral, rel=1e-5)
    assert metrics["cost"] == pytest.approx(3 * integral, rel=1e-5)
    assert metrics["control_energy"] == 0


def test_the_plant_hears_the_protocol_to_the_letter(server, python_plant):
    plant = python_plant()
    run = server.run(on_integrator(seed=7, plant_options={"any": "thing"}))
    assert (run["state"], run["fault"], run["stop_acknowledged"]) == ("finished", None, True)

    (start,) = plant.of_type("start")
    token = start["run"]
    assert start == {
        "type": "start",
        "run": token,
        "clock": "lockstep",
        "period": 0.01,
        "watchdog": 5,
        "seed": 7,
        "options": {"any": "thing"},
    }
    commands = plant.of_type("command")
    assert [command["seq"] for command in commands] == list(range(100))
    assert commands[0]["u"] == [pytest.approx(-2 * math.tanh(0.5), rel=1e-15)]
    assert plant.received[-1] == {"type": "stop", "run": token}

    validator = jsonschema.Draft202012Validator(server.get("/plant-protocol.schema.json"))
    for message in plant.received + plant.sent:
        validator.validate(message)


def test_doubles_cross_the_wire_and_the_database_bit_for_bit(server, python_plant):
    awkward = [0.1 + 0.2, -0.0, 5e-324, 1e150, -1 / 3, 2.2250738585072014e-308, 123456789012345.67]

    class Reciter(PythonPlant):
        def step(self, x, u):
            return [awkward[self.seq % len(awkward)]]

    plant = python_plant(Reciter)
    columns = server.columns(server.run(on_integrator(duration=0.2))["id"])
    samples = [message for message in plant.sent if message["type"] == "sample"]

    def bits(values):
        return [struct.pack("d", value) for value in values]

    assert bits(columns["position"]) == bits(sample["x"][0] for sample in samples)
    assert bits(columns["t"]) == bits(sample["t"] for sample in samples)
    assert bits(columns["command.speed"][:-1]) == bits(c["u"][0] for c in plant.of_type("command"))


@pytest.mark.parametrize("kind", ["iadp", "iadp-plus"])
def test_equal_specs_give_equal_bits_also_after_a_restart(serve, kind):
    server = serve()
    spec = paper(plant_options={"noise": 0.01}, seed=3, duration=1, controller={"type": kind})
    first = server.run(spec)
    again = server.run(first["spec"])
    other = server.run({**spec, "seed": 4})

    def record(source, run):
        parts = ("samples.csv", "weights", "experience", "learning")
        return [source.expect(200, "GET", f"/runs/{run['id']}/{part}").body for part in parts]

    before = record(server, first)
    assert record(server, again) == before
    assert again["spec"] == first["spec"]
    assert server.csv(other["id"]) != before[0]

    server.stop()
    restarted = serve()
    assert record(restarted, first) == before
    assert restarted.get(f"/runs/{first['id']}") == first


def test_every_model_and_controller_runs_on_its_defaults(server):
    models = [plant["name"] for plant in server.get("/plants")["plants"]]
    assert len(models) == 10
    requests = [(model, kind) for model in models for kind in ("none", "iadp", "iadp-plus")]
    for model, kind in requests + [("pendulum", kind) for kind in ("lqr", "zsadp", "tadp")]:
        spec = {"plant": model, "controller": {"type": kind}}
        period = server.expect(200, "POST", "/runs/preview", spec).json["spec"]["period"]
        run = server.run({**spec, "duration": 5 * period})
        assert (run["state"], run["metrics"]["steps"]) == ("finished", 5), (model, kind)


def test_overflowing_weights_fault_the_run_and_no_nan_is_sent(server, python_plant):
    plant = python_plant(initial=[1000.0])
    controller = {"type": "iadp", "g_bar": [[1]], "Gamma": 1e6, "weights": [1]}
    run = server.run(on_integrator(controller=controller, duration=100))
    assert (run["state"], run["fault"]["code"]) == ("faulted", "diverged")
    assert all(abs(command["u"][0]) <= 2 for command in plant.of_type("command"))
    assert plant.received[-1]["type"] == "stop"


def test_input_and_slew_limits_have_the_last_word(server, python_plant):
    plant = python_plant(initial=[50.0])
    server.run(on_integrator(limits={"input_min": [-0.5], "slew": [10]}))
    sent = [command["u"][0] for command in plant.of_type("command")]
    assert sent[:3] == pytest.approx([-0.1, -0.2, -0.3])
    assert min(sent) == -0.5


def test_a_backlog_gets_one_command_and_no_jump_beyond_the_slew_limit(server, python_plant):
    class Bursting(PythonPlant):
        """After its third command, 200 samples come at once."""

        def description(self):
            return {**super().description(), "clocks": ["realtime"]}

        def answer(self, message):
            reply = super().answer(message)
            if message.get("seq") == 2:
                burst = [{**reply, "seq": seq, "t": seq * self.period} for seq in range(3, 203)]
                self.seq = 202
                return burst
            return reply

    plant = python_plant(Bursting, initial=[50.0])
    run = server.run(on_integrator(duration=2.2, watchdog=30, limits={"slew": [0.5]}))
    sent = [command["u"][0] for command in plant.of_type("command")]
    assert sent == pytest.approx([-0.005 * (i + 1) for i in range(len(sent))])
    assert len(server.columns(run["id"])["t"]) == 221
    assert run["timing"]["late"] >= 220 - len(sent)
    assert server.expect(200, "POST", f"/runs/{run['id']}/replay").json["identical"]


class Drifter(PythonPlant):
    """Leaves its limits on each of its first two starts."""

    states = [{"name": "position", "unit": "m", "min": -2, "max": 2}]

    def step(self, x, u):
        return [x[0] + (0.25 if len(self.of_type("start")) < 3 else 0)]


@pytest.mark.parametrize(
    "attempts, resets, starts, state",
    [(5, True, 3, "finished"), (2, True, 2, "faulted"), (5, False, 1, "faulted")],
)
def test_attempts_start_a_resetting_plant_again(
    server, python_plant, attempts, resets, starts, state
):
    plant = python_plant(Drifter, resets=resets)
    run = server.run(on_integrator(attempts=attempts))
    tokens = [start["run"] for start in plant.of_type("start")]
    assert (run["state"], len(set(tokens))) == (state, starts)
    assert {stop["run"] for stop in plant.of_type("stop")} == set(tokens)
    columns = server.columns(run["id"])
    assert columns["t"] == sorted(set(columns["t"]))
    assert max(columns["attempt"]) == starts
    if state == "finished":
        assert run["metrics"]["steps"] == 100
        assert run["metrics"]["state_deviation"] == pytest.approx(1)
    else:
        assert run["fault"]["code"] == "state_limit"
        assert '"position" reached 2.25' in run["fault"]["message"]


def test_a_frozen_run_keeps_what_an_earlier_one_learned(server):
    learned = server.run(paper())["id"]
    final = server.get(f"/runs/{learned}/weights")["weights"][-1]
    assert any(final)
    frozen = server.run(paper(controller={"type": "iadp", "from_run": learned, "learn": False}))
    assert {tuple(row) for row in server.get(f"/runs/{frozen['id']}/weights")["weights"]} == {
        tuple(final)
    }


def test_live_changes_act_and_are_stored_as_events(server):
    controller = {"type": "iadp", "weights": [1, 0, 1]}
    run_id = server.start(endless(controller=controller))
    server.await_samples(run_id, 5)
    server.expect(202, "POST", f"/runs/{run_id}/learning", {"learn": False})
    server.expect(202, "POST", f"/runs/{run_id}/setpoint", {"setpoint": [0.5, 0]})
    assert server.request("POST", f"/runs/{run_id}/setpoint", {"setpoint": [1, 2, 3]}).status == 422
    wait_until(lambda: server.get(f"/runs/{run_id}")["progress"]["setpoint"] == [0.5, 0])
    server.await_samples(run_id, server.get(f"/runs/{run_id}")["progress"]["samples"] + 30)
    assert server.expect(200, "POST", f"/runs/{run_id}/stop").json["state"] == "stopped"

    events = {event["kind"]: event for event in server.get(f"/runs/{run_id}/events")["events"]}
    assert events["setpoint"]["data"] == [0.5, 0]
    paused = server.get(f"/runs/{run_id}/weights?from={events['learning']['t']}")["weights"]
    assert len(paused) > 2 and paused[0] == paused[-1] != [1, 0, 1]

    # With V = w . (e1^2, e1 e2, e2^2), the law is u = -2 tanh(0.1 dV/de2 / 4).
    columns, row = server.columns(run_id), events["setpoint"]["sample"]
    slope = paused[0][1] * (columns["angle"][row] - 0.5) + 2 * paused[0][2] * columns["rate"][row]
    assert columns["command.torque"][row] == pytest.approx(-2 * math.tanh(0.1 * slope / 4))
    assert server.request("POST", f"/runs/{run_id}/learning", {"learn": True}).status == 409


def test_a_real_time_run_counts_its_lost_samples(server):
    run = server.run(endless(duration=0.5, period=0.002, plant_options={"drop_probability": 0.2}))
    times = server.columns(run["id"])["t"]
    assert run["timing"]["lost"] == round(times[-1] / 0.002) + 1 - len(times) > 0
    for name in ("latency", "jitter", "round_trip"):
        assert 0 <= run["timing"][name]["p50"] <= run["timing"][name]["max"]


def test_a_slow_plant_is_stored_before_its_next_sample(server):
    run_id = server.start(endless(period=60, watchdog=300, controller={"type": "none"}))
    server.await_samples(run_id, 1)
    assert server.columns(run_id)["angle"] == [2]


def test_a_dx_that_begins_late_is_used_and_warned_of_once(server, python_plant):
    class Differencing(PythonPlant):
        def sample(self, u):
            return {**super().sample(u), **({"dx": [1000]} if self.seq else {})}

    python_plant(Differencing)
    controller = {"type": "iadp", "g_bar": 1, "weights": [1], "learn": False}
    run_id = server.run(on_integrator(controller=controller))["id"]
    assert server.columns(run_id)["residual"][1] == pytest.approx(2000, rel=0.02)
    events = server.get(f"/runs/{run_id}/events")["events"]
    assert [event["sample"] for event in events if "dx" in event["message"]] == [1]


def test_refused_real_time_settings_only_warn(serve):
    server = serve("--cpu", "1000")
    run = server.run(endless(duration=0.05))
    assert run["state"] == "finished"
    warning = server.get(f"/runs/{run['id']}/events")["events"][0]
    assert warning["kind"] == "warning" and "1000" in warning["message"]


def test_the_stream_carries_a_run_to_its_end(server):
    run_id = server.start(endless(duration=0.5))
    text = server.expect(200, "GET", f"/runs/{run_id}/stream?from=0").body.decode()
    events = [block.split("\n") for block in text.strip().split("\n\n")]
    events = [(name[len("event: ") :], json.loads(data[len("data: ") :])) for name, data in events]
    for name, data in events:
        kind = "Samples" if name == "samples" else "Run"
        server.schema.validate(data, {"$ref": f"#/components/schemas/{kind}"})
    streamed = [t for name, data in events if name == "samples" for t in data["t"]]
    assert streamed == server.columns(run_id)["t"]
    assert (events[-1][0], events[-1][1]["state"]) == ("end", "finished")


@pytest.mark.long
@pytest.mark.parametrize("mjcf", [False, True])
def test_iadp_plus_learns_to_balance_a_cart_pole_in_real_time_over_tcp(server, rig, mjcf):
    example = ROOT / "plant-sim" / "examples" / "cart-pole.xml"
    server.register(
        "rig", (rig("--mjcf", example) if mjcf else rig("--model", "cart-pole")).endpoint
    )
    spec = endless("rig", period=0.002, duration=6, attempts=3, controller={"type": "iadp-plus"})
    for _ in range(4):
        run = server.run(spec)
        angle = next(c["name"] for c in run["columns"] if (c["role"], c["index"]) == ("state", 1))
        if (
            run["state"] == "finished"
            and max(map(abs, server.columns(run["id"])[angle][-250:])) < 0.1
        ):
            return
        # No controller holds the pole while the machine stands still, so only that earns a retrial.
        assert run["timing"]["jitter"]["max"] > 0.05, run
    pytest.skip("this machine stalled for more than 25 periods in every trial")
