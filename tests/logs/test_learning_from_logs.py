"""POST /logs against the real server."""

import ctypes
import json
import math
import sqlite3
import subprocess

import pytest
from cart_pole_log import (
    COLUMNS,
    HEADER,
    LIMITS,
    MEDIOCRE_GAIN,
    as_csv,
    cost_of,
    frozen,
    learn,
    on_short_track,
    simulate,
    upload,
)
from server_process import wait_until

ROWS = simulate(duration=3)
SHORT = as_csv(ROWS)
MEDIOCRE = {"type": "lqr", "gain": [-k for k in MEDIOCRE_GAIN]}


def gain(run):
    return run["learning"]["gain"][0]


def learn_from_run(server, run_id, **more):
    return server.expect(201, "POST", "/logs", {"run": run_id, **more}).json


def test_a_policy_from_a_csv_alone_is_nearly_as_good_as_lqr(server):
    best = cost_of(server, {"type": "lqr"})
    mediocre = cost_of(server, MEDIOCRE) / best
    print(f"the logged controller: {mediocre:.3f} x LQR")
    assert mediocre > 1.5
    for logged in [{}, {"noise": 0.002}, {"jitter": 0.3}]:
        run = learn(server, as_csv(simulate(**logged)), **COLUMNS, **LIMITS, input_timing="after")
        ratio = cost_of(server, frozen(run)) / best
        print(f"learned from {logged}: {ratio:.3f} x LQR")
        assert ratio <= 1.1


def test_the_result_is_an_ordinary_run(server, tmp_path):
    reply = upload(server, SHORT, plant="cart-pole", name="<b>Ü</b>", input_timing="after")
    run = reply.json
    assert reply.headers["Location"] == f"/api/v1/runs/{run['id']}"
    assert (run["origin"], run["state"], run["name"]) == ("log", "finished", "<b>Ü</b>")
    assert run.pop("warnings") == [] and run == server.get(f"/runs/{run['id']}")
    assert run["spec"]["period"] == 0.01 and run["metrics"]["steps"] == len(ROWS) - 1

    stored = server.columns(run["id"])
    assert stored["angle"] == pytest.approx([row[2] for row in ROWS], abs=1e-9)
    assert stored["force"][1:] == pytest.approx([row[5] for row in ROWS[:-1]], abs=1e-9)
    assert all(math.isnan(command) for command in stored["command.force"])
    weights = server.get(f"/runs/{run['id']}/weights")["weights"]
    assert len(weights) > 10 and any(weights[-1])
    assert server.get(f"/runs/{run['id']}/samples")

    source, library = tmp_path / "policy.c", tmp_path / "policy.so"
    source.write_bytes(server.expect(200, "GET", f"/runs/{run['id']}/policy.c").body)
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", library, "-lm"], check=True)
    u = (ctypes.c_double * 1)()
    ctypes.CDLL(library).iadp_policy((ctypes.c_double * 4)(0, 1e-3, 0, 0), u)
    assert u[0] == pytest.approx(-gain(run)[1] * 1e-3, rel=0.01)


def test_the_objective_can_be_chosen(server):
    objective = {"Q": [10, 1, 0.5, 1], "R": 0.1, "setpoint": [0.2, 0, 0, 0]}
    best = cost_of(server, {"type": "lqr", **objective})
    run = learn(server, SHORT, plant="cart-pole", Q="10,1,0.5,1", R=0.1, setpoint="0.2,0,0,0")
    assert cost_of(server, frozen(run)) == pytest.approx(best, rel=0.05)
    same = learn(server, SHORT, plant="cart-pole", controller=json.dumps(objective))
    assert gain(same) == gain(run)


def test_a_german_spreadsheet_in_other_units_gives_the_same_policy(server):
    def line(t, position, angle, velocity, rate, force):
        cells = [force, math.degrees(angle), position * 1000, velocity, rate * 30 / math.pi]
        return f"{round(t * 1000) + 500};" + ";".join(map(repr, cells)).replace(".", ",")

    lines = ["Versuch 3", "Zeit;Kraft;Winkel;Weg;v;Drehzahl", "ms;N;°;mm;m/s;rpm"]
    text = "\r\n".join(lines + [line(*row) for row in ROWS] + ["3500;0,1"])
    columns = {"time": "zeit", "states": "weg,winkel,v,drehzahl", "inputs": "kraft"}
    clean = learn(server, SHORT, plant="cart-pole")
    for encoding in ["cp1252", "utf-16"]:
        run = learn(server, text.encode(encoding), plant="cart-pole", **columns)
        assert gain(run) == pytest.approx(gain(clean), rel=1e-4)
        assert '"winkel" was converted from ° to rad.' in run["warnings"]
        assert any(f"Row {len(ROWS) + 4}, the last" in text for text in run["warnings"])
    events = server.get(f"/runs/{run['id']}/events")["events"]
    assert [event["message"] for event in events if event["kind"] == "warning"] == run["warnings"]


def test_a_run_of_several_attempts_teaches_as_its_csv_does(server):
    source = server.run(on_short_track({"type": "iadp-plus"}))
    assert source["progress"]["attempt"] > 1

    run = learn_from_run(server, source["id"])
    assert run["progress"]["attempt"] == source["progress"]["attempt"]
    assert run["metrics"] == source["metrics"]
    assert cost_of(server, frozen(run)) <= 1.1 * cost_of(server, {"type": "lqr"})
    assert gain(server.expect(201, "POST", f"/logs?run={source['id']}").json) == gain(run)
    for query in [{"plant": "cart-pole"}, LIMITS]:
        from_file = learn(server, server.csv(source["id"]), **query)
        assert gain(from_file) == pytest.approx(gain(run), rel=1e-9)
        assert from_file["progress"]["attempt"] == source["progress"]["attempt"]


def test_a_stored_runs_objective_and_setpoints_carry_over(server):
    controller = {"type": "iadp-plus", "R": 0.5}
    source = server.start({"plant": "cart-pole", "duration": 0, "controller": controller})
    server.await_samples(source, 500)
    assert "has not ended" in server.expect(409, "POST", "/logs", {"run": source}).json["detail"]
    server.expect(202, "POST", f"/runs/{source}/setpoint", {"setpoint": [0.3, 0, 0, 0]})
    server.expect(202, "POST", f"/runs/{source}/learning", {"learn": False})
    wait_until(lambda: not server.get(f"/runs/{source}")["progress"]["learn"])
    server.expect(200, "POST", f"/runs/{source}/stop")
    server.wait(source)

    run = learn_from_run(server, source)
    assert run["spec"]["controller"]["R"] == 0.5
    assert run["progress"]["setpoint"] == [0.3, 0, 0, 0] and run["progress"]["learn"]
    assert learn_from_run(server, source, setpoint=0)["progress"]["setpoint"] == [0, 0, 0, 0]


def test_a_rig_is_only_asked_to_describe_itself(server, python_plant):
    states = [{"name": name} for name in HEADER[1:5]]
    plant = python_plant(states=states, inputs=[{"name": "force", "min": -1, "max": 1}])
    run = learn(server, SHORT, plant="rig")
    assert {message["type"] for message in plant.received} == {"describe"}
    assert run["spec"]["controller"]["beta"] == 1
    assert "beyond its limits of -1 to 1" in run["warnings"][0]


def test_an_angle_may_be_declared_to_wrap(server):
    wrapped = [(*row[:2], (row[2] + 2 * math.pi) % (2 * math.pi), *row[3:]) for row in ROWS]
    run = learn(server, as_csv(wrapped), **COLUMNS, **LIMITS, wrap="angle")
    assert gain(run) == pytest.approx(gain(learn(server, SHORT, **COLUMNS, **LIMITS)), rel=1e-3)


def test_a_run_under_pure_feedback_is_refused(server):
    spec = {"plant": "cart-pole", "duration": 5, "plant_options": {"noise": 0.001}}
    source = server.run({**spec, "controller": {"type": "lqr"}})
    assert "excitation" in server.expect(422, "POST", "/logs", {"run": source["id"]}).json["detail"]


def test_a_doubtful_log_is_refused_or_warned_of(server):
    for text, cause in [
        (as_csv(simulate(excitation=0.003)), "excitation is faint"),
        (as_csv(simulate(excitation=0.1, noise=0.002), places=2), '"angle" is coarse'),
    ]:
        answer = upload(server, text, plant="cart-pole").json
        assert "excitation" in answer.get("detail", "") or cause in " ".join(answer["warnings"])


PLANT = {"plant": "cart-pole"}
REFUSALS = [
    (as_csv(ROWS[:5]), PLANT, "too short"),
    (as_csv([(*row[:5], 0) for row in ROWS]), PLANT, "excitation"),
    (as_csv(simulate(excitation=0)), PLANT, "excitation"),
    (as_csv(simulate(excitation=0, noise=0.002)), {**PLANT, "input_timing": "after"}, "excitation"),
    (as_csv(simulate(excitation=0), places=3), PLANT, "excitation"),
    (as_csv([(row[0], *[value * 1e300 for value in row[1:]]) for row in ROWS]), PLANT, "log"),
    (SHORT.replace("\n", ""), PLANT, "--data-binary"),
    (SHORT + "3.0,0,0,nan,0,0\n", PLANT, f'Row {len(ROWS) + 2} has "nan" for "velocity"'),
    (SHORT, {}, "states and inputs are needed"),
    (SHORT, {"states": "angle"}, "inputs are needed too"),
    (SHORT, COLUMNS, "input_min is needed"),
    (SHORT, {**COLUMNS, "input_min": 1, "input_max": 1}, "below input_max"),
    (SHORT, {**COLUMNS, **LIMITS, "wrap": "force"}, "not one of the states"),
    (SHORT, {**PLANT, "states": "angle,position,velocity,rate"}, "Keep the plant's order"),
    (SHORT, {**PLANT, "states": "position,angle"}, "the plant has 4"),
    (SHORT, {**PLANT, "input_max": 20}, "beyond the plant's own limit"),
    (SHORT, {**PLANT, "units": "m,counts,,,N"}, "cannot be converted to the plant's rad"),
    (SHORT, {**PLANT, "time_unit": "ns"}, "time_unit must be wrong"),
    (as_csv([(row[0] * 1000 + 0.5, *row[1:]) for row in ROWS]), PLANT, "time_unit is needed"),
    (SHORT, {**PLANT, "Q": "1,2"}, "controller.Q"),
    (SHORT, {**PLANT, "Q": "one"}, "Q in the query"),
    (SHORT, {**PLANT, "name": b"\xff"}, "not UTF-8"),
    (SHORT, {**PLANT, "input_timing": "during"}, "before"),
    (SHORT, {**PLANT, "controller": '{"type":"pid"}'}, "cannot learn from a log"),
    (SHORT, {**PLANT, "controller": '{"learn":false}'}, "must be true"),
    (SHORT, {**PLANT, "controller": '{"q":1}'}, "controller.q"),
    (SHORT, {**PLANT, "limit": 1}, "limit is not a query parameter"),
    (SHORT, {"plant": "nothing"}, "plant is unknown"),
    (SHORT, {"run": 1}, "cannot go with a file"),
    ("", PLANT, "the body is empty"),
    ("", {"run": 1}, "does not exist"),
    ("", {"run": 1, "time": "t"}, "is for a file"),
    ('{"run":1,"q":1}', {}, "q"),
    ('{"run":', {}, "JSON"),
]


def test_a_log_that_cannot_teach_says_why_and_leaves_nothing(server):
    for text, query, cause in REFUSALS:
        reply = upload(server, text, **query)
        assert reply.status in (400, 422), (query, cause)
        assert cause in reply.json["detail"]
    form = server.request("POST", "/logs", SHORT, {"Content-Type": "multipart/form-data"})
    assert "--data-binary" in form.json["detail"]
    database = sqlite3.connect(f"file:{server.database}?mode=ro", uri=True)
    for table in ["runs", "chunks", "events", "knowledge"]:
        assert database.execute(f"SELECT count(*) FROM {table}").fetchone() == (0,)
    database.close()
