"""A worker's run has the same bits as the same run over ZeroMQ."""

import pytest
from sweeping import SHORT, carry_out, record, worker

ROUGH = {"noise": 0.002, "drop_probability": 0.3, "delay": 1, "random_load": 0.1, "lag": 0.01}
RUNS = {
    "paper": {"plant": "pendulum", "duration": 1.5, "controller": {"type": "iadp"}},
    "model terms": {**SHORT, "controller": {"type": "zsadp"}},
    "noise and drops": {
        "plant": "two-link-arm",
        "plant_options": ROUGH,
        "duration": 1,
        "seed": 7,
        "limits": {"slew": 100},
        "controller": {"type": "lqr"},
    },
    "attempts": {
        "plant": "inverted-pendulum",
        "plant_options": {**ROUGH, "start": [0.7, 2]},
        "attempts": 3,
        "controller": {"type": "iadp"},
    },
    "plus": {
        "plant": "cart-pole",
        "plant_options": {"noise": 0.001, "drop_probability": 0.05},
        "duration": 1,
        "attempts": 2,
        "controller": {"type": "iadp-plus"},
    },
    "one-sided": {"plant": "heater", "duration": 50, "controller": {"type": "none"}},
    "refused period": {**SHORT, "period": 3000, "duration": 6000},
    "runaway": {
        "plant": "linear",
        "plant_options": {"A": [[500]], "B": [[1]], "state_min": [None], "state_max": [None]},
        "period": 0.05,
        "controller": {"type": "none"},
    },
}
FAULTS = {"attempts": "state_limit", "refused period": "plant_fault", "runaway": "plant_fault"}


@pytest.mark.parametrize("case", RUNS)
def test_same_bits_three_ways(serve, tmp_path, case):
    worker("--db", tmp_path / "iadp.db", spec=RUNS[case])
    server = serve()
    expected = record(server, server.start(RUNS[case]))
    assert record(server, 1) == expected

    # The second run meets a worker that has been used.
    sweep = carry_out(server, {"run": RUNS[case], "vary": {"name": ["a", "b", "c"]}})
    assert record(server, sweep["runs"][-1]) == expected

    if case in FAULTS:
        assert expected["fault"]["code"] == FAULTS[case]
    if case == "attempts":
        assert expected["progress"]["attempt"] == 3
    if case == "noise and drops":
        assert 100 < expected["progress"]["samples"] < 180


def test_from_run(serve, tmp_path):
    server = serve()
    teacher = server.run(SHORT)["id"]
    pupil = {**SHORT, "controller": {"type": "iadp", "from_run": teacher}}
    expected = record(server, server.start(pupil))
    assert expected["metrics"] != server.wait(teacher)["metrics"]

    sweep = carry_out(server, {"run": SHORT, "vary": {"controller.from_run": [None, teacher]}})
    assert record(server, sweep["runs"][1]) == expected

    output = tmp_path / "output.db"
    assert "--source" in worker("--db", output, spec=pupil, status=1).stderr
    worker("--db", output, "--source", server.database, spec=pupil)
    assert record(serve(database=output), 1) == expected
