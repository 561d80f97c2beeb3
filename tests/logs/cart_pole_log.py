"""Logs of a cart-pole, simulated here from Barto's equations and not by the project's simulator."""

import functools
import math
import random
import urllib.parse

HEADER = ["t", "position", "angle", "velocity", "rate", "force"]
COLUMNS = {"states": "position,angle,velocity,rate", "inputs": "force"}
LIMITS = {"input_min": -10, "input_max": 10}
# u = gain . x holds the pole up, but leaves the cart swinging.
MEDIOCRE_GAIN = [2.0, 25.0, 1.0, 3.0]


def derivative(x, force):
    sine, cosine = math.sin(x[1]), math.cos(x[1])
    push = (force + 0.05 * x[3] ** 2 * sine) / 1.1
    turn = (9.8 * sine - cosine * push) / (0.5 * (4 / 3 - 0.1 * cosine**2 / 1.1))
    return [x[2], x[3], push - 0.05 * turn * cosine / 1.1, turn]


def advance(x, force, step):
    def moved(slope, share):
        return [value + share * step * rate for value, rate in zip(x, slope)]

    k1 = derivative(x, force)
    k2 = derivative(moved(k1, 0.5), force)
    k3 = derivative(moved(k2, 0.5), force)
    k4 = derivative(moved(k3, 1), force)
    return moved([a + 2 * b + 2 * c + d for a, b, c, d in zip(k1, k2, k3, k4)], 1 / 6)


@functools.cache
def simulate(duration=10, period=0.01, excitation=1.0, noise=0.0, jitter=0.0, seed=1):
    """Rows as a logger writes them: the state, and the force that is then applied."""
    chance = random.Random(seed)
    t, x, probe, next_probe, rows = 0.0, [0.0, 0.05, 0.0, 0.0], 0.0, 0.0, []
    while t < duration:
        if t >= next_probe:
            probe, next_probe = chance.uniform(-excitation, excitation), t + 0.1
        measured = [value + chance.gauss(0, noise) for value in x]
        force = sum(k * value for k, value in zip(MEDIOCRE_GAIN, measured)) + probe
        force = max(-10.0, min(10.0, force))
        rows.append((t, *measured, force))
        step = period * (1 + chance.uniform(-jitter, jitter))
        t, x = round(t + step, 6), advance(x, force, step)
    return tuple(rows)


def as_csv(rows, places=9):
    lines = [HEADER] + [[f"{value:.{places}f}" for value in row] for row in rows]
    return "".join(",".join(line) + "\n" for line in lines)


def upload(server, text, **query):
    body = text.encode() if isinstance(text, str) else text
    return server.request("POST", "/logs?" + urllib.parse.urlencode(query), body)


def learn(server, text, **query):
    reply = upload(server, text, **query)
    assert reply.status == 201, reply.body
    return reply.json


def cost_of(server, controller):
    run = server.run({"plant": "cart-pole", "controller": controller})
    assert run["state"] == "finished", run["fault"]
    return run["metrics"]["cost"]


def frozen(run):
    return {"type": "iadp-plus", "from_run": run["id"], "learn": False}


def on_short_track(controller):
    """A run whose every attempt trips: catching the pole takes more room than this."""
    limits = {"state_min": [-0.06, None, None, None], "state_max": [0.06, None, None, None]}
    return {"plant": "cart-pole", "attempts": 4, "limits": limits, "controller": controller}
