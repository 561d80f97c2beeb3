"""What only the Python kit does."""

import importlib
import math
import sys

import pytest
from link_support import Controller, Plant
from server_process import ROOT


@pytest.fixture
def kit(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "link" / "python")
    return importlib.import_module("iadp_plant")


def test_a_python_model_runs_in_lockstep_with_exact_rates():
    model = [sys.executable, ROOT / "tests" / "link" / "programs" / "python_model.py"]
    with Plant(model) as plant, Controller(plant.endpoint) as controller:
        for _ in range(2):
            assert controller.start(clock="lockstep", period=0.25)["x"] == [1, 0]
            controller.command(2)
            sample = controller.expect("sample")
            assert (sample["t"], sample["x"], sample["u"]) == (0.25, [1.5, 2], [2])
            controller.stop()


def test_rates_take_the_short_way_round_and_pass_a_first_order_lag(kit):
    angles = iter([3.1] * 2 + [math.remainder(3.1 + 0.02 * k, math.tau) for k in range(1, 11)])
    states = [kit.State("rate", rate_of="angle"), kit.State("angle", wrap=True)]
    inputs = [kit.Input("u", "", -1, 1)]
    rig = kit.Rig(
        "r", 0.01, states, inputs, lambda: [next(angles)], print, advance=print, rate_filter=0.05
    )
    sensors = kit.sensors.Sensors(rig, 0.01)
    rates = [sensors.read(0.01 * k)[0] for k in range(12)]
    assert rates[1:] == pytest.approx([2 * (1 - math.exp(-0.2 * k)) for k in range(11)])


def test_a_bad_rig_is_refused(kit):
    for state, limits, cause in [
        (kit.State("a", rate_of="a"), (-1, 1), "not a measured state"),
        (kit.State("u"), (-1, 1), "used twice"),
        (kit.State("a", min=1, max=0), (-1, 1), "min must be below max"),
        (kit.State("a"), (0, math.inf), "finite"),
        (kit.State("a"), (1, 2), "safe must be within"),
    ]:
        with pytest.raises(ValueError, match=cause):
            kit.Rig("r", 1, [state], [kit.Input("u", "", *limits)], list, print)
