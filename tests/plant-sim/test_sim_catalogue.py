"""The models as a controller sees them, against SciPy and published solutions."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.linalg import expm, solve_continuous_are
from server_process import ROOT
from sim_process import run_program, simulator

MODELS = [
    "pendulum",
    "inverted-pendulum",
    "cart-pole",
    "rotary-pendulum",
    "dc-motor",
    "f16",
    "nonlinear-benchmark",
    "two-link-arm",
    "heater",
    "linear",
]


def linearisation(model):
    with simulator("--model", model) as sim:
        known = sim.describe()["model"]
    return np.array(known["A"]), np.array(known["B"])


def riccati(model):
    A, B = linearisation(model)
    P = solve_continuous_are(A, B, np.eye(len(A)), np.eye(B.shape[1]))
    return P, B.T @ P


def test_every_model_is_listed():
    assert [line.split()[0] for line in run_program("--list").stdout.splitlines()] == MODELS


@pytest.mark.parametrize("model", MODELS)
def test_a_model_describes_itself_runs_and_is_documented(model):
    with simulator("--model", model) as sim:
        description = sim.describe()
        sample = sim.start(period=description["period"])
        for state, value in zip(description["states"], sample["x"], strict=True):
            assert state.get("min", -np.inf) < value < state.get("max", np.inf)
        most = [entry["max"] for entry in description["inputs"]]
        assert sim.step(sample, *(2 * u for u in most))["u"] == most
    assert description["name"] == model
    assert description["resets"] and description["summary"] and description["duration"] > 0
    assert sorted(description["clocks"]) == ["lockstep", "realtime"]
    manual = (ROOT / "docs/plants.md").read_text()
    for name in [model] + [option["name"] for option in description["options"]]:
        assert f"`{name}`" in manual


@pytest.mark.parametrize(
    "model, gain, tolerance",
    [
        ("inverted-pendulum", [10.099, 2.781], 0.001),
        ("cart-pole", [-1, -31.868, -2.303, -8.175], 0.001),
        ("rotary-pendulum", [-1, 43.47, -1.41, 3.84], 0.006),
    ],
)
def test_lqr_gains_are_the_known_ones(model, gain, tolerance):
    assert riccati(model)[1][0] == pytest.approx(gain, abs=tolerance)


def test_the_f16_has_its_published_value_matrix():
    known = [[1.4245, 1.1682, -0.1352], [1.1682, 1.4349, -0.1501], [-0.1352, -0.1501, 0.4329]]
    assert riccati("f16")[0] == pytest.approx(np.array(known), abs=1e-4)


def test_the_arm_near_rest_is_mass_and_friction():
    A, B = linearisation("two-link-arm")
    inverse = np.linalg.inv([[3.957, 0.438], [0.438, 0.196]])
    assert B[2:] == pytest.approx(inverse)
    assert A[2:, 2:] == pytest.approx(-inverse @ np.diag([5.3 + 8.45, 1.1 + 2.35]))


def test_the_largest_linear_plant_follows_its_matrix_exponential():
    random = np.random.default_rng(1)
    A, B = random.normal(size=(16, 16)), random.normal(size=(16, 8))
    exact = expm(0.01 * np.block([[A, B], [np.zeros((8, 24))]]))[:16]
    with simulator("--model", "linear") as sim:
        sample = sim.start(period=0.01, A=A.tolist(), B=B.tolist())
        x = sample["x"]
        for u in random.normal(size=(50, 8)):
            sample = sim.step(sample, *u)
            x = exact @ np.concatenate([x, u])
    assert sample["x"] == pytest.approx(x, abs=1e-6)


def test_the_pendulum_follows_scipys_integrator():
    def derivative(t, x):
        d = -0.3906 * x[0] * np.sin(1.0051 * x[1])
        return [x[1] + d, -4.9 * np.sin(x[0]) - 0.2 * x[1] + 0.25 * 1.5 - 0.2 * d]

    with simulator("--model", "pendulum") as sim:
        sample = sim.start(period=0.1)
        for _ in range(50):
            sample = sim.step(sample, 1.5)
    exact = solve_ivp(derivative, [0, 5], [2, -2], rtol=1e-11, atol=1e-11).y[:, -1]
    assert sample["x"] == pytest.approx(exact, abs=1e-6)
