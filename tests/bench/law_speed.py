"""One step of the paper's law, in C and in NumPy, on the same samples and to the same weights."""

import itertools
import json
import subprocess

import numpy
from numpy_law import PAPER_BASIS, NumpyLaw
from benching import TOOLS, heading, row, seconds, serving, verdict

STEPS = 5000
PERIOD = 0.001


def paper_samples(folder):
    with serving(folder, "law") as server:
        controller = {"type": "iadp", "basis": PAPER_BASIS}
        run = server.run(
            {"plant": "pendulum", "duration": STEPS * PERIOD, "controller": controller}
        )
        columns = server.columns(run["id"])
    names = ["t", "angle", "rate", "torque", "dx.angle", "dx.rate"]
    return numpy.column_stack([columns[name] for name in names])


def waves(states):
    t = numpy.arange(STEPS // 5)[:, None] * PERIOD
    speeds = 1 + numpy.arange(states)
    x, dx = numpy.sin(speeds * t + 1) / states, speeds * numpy.cos(speeds * t + 1) / states
    return numpy.hstack([t, x, 0 * t, dx])


def quadratics(states):
    pairs = itertools.combinations_with_replacement(numpy.eye(states, dtype=int), 2)
    return [(a + b).tolist() for a, b in pairs]


def race(samples, basis):
    """Nanoseconds a step, for C and for NumPy: the best of several passes."""
    states = len(basis[0])
    g_bar, buffer_size = [0] * (states - 1) + [0.1], len(basis) + 2
    settings = {"basis": basis, "g_bar": g_bar, "buffer_size": buffer_size}
    request = json.dumps({"controller": settings, "period": PERIOD, "samples": samples.tolist()})
    answer = subprocess.check_output(
        [TOOLS / "iadp-bench-step", str(states)], input=request.encode()
    )
    in_c, *weights = map(float, answer.split())

    steps = [(s[1 : 1 + states], s[2 + states :], float(s[1 + states])) for s in samples]

    def numpy_pass():
        law = NumpyLaw(basis, g_bar, PERIOD, buffer_size)
        for x, dx, last_u in steps:
            law.act(x)
            law.learn(x, dx, last_u)
        assert numpy.allclose(law.weights, weights, rtol=1e-6, atol=1e-12)

    return in_c, min(seconds(numpy_pass) for _ in range(5)) / len(steps) * 1e9


def law(folder):
    heading("One step of `iadp`", "Problem", "Terms", "C, ns", "NumPy, ns", "Times faster")
    in_c, in_numpy = race(paper_samples(folder), PAPER_BASIS)
    row(
        "The paper's", 6, f"{in_c:,.0f}", f"{in_numpy:,.0f}", verdict(in_numpy / in_c, 100, True, 0)
    )
    for states in (4, 8, 12, 16):
        basis = quadratics(states)
        in_c, in_numpy = race(waves(states), basis)
        speedup = f"{in_numpy / in_c:.0f}"
        row(f"{states} states", len(basis), f"{in_c:,.0f}", f"{in_numpy:,.0f}", speedup)
