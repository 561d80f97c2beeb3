"""The usual alternative: the paper's law in NumPy, and as a program with pyzmq and sqlite3.

    numpy_law.py ENDPOINT DATABASE START
"""

import json
import sqlite3
import sys

import numpy
import zmq

PAPER_BASIS = [[2, 0], [1, 1], [0, 2], [0, 3], [1, 2], [2, 1]]


class NumpyLaw:
    """One input, Q = I, and the paper's gains. Like the C one, it takes any basis of monomials."""

    def __init__(self, basis, g_bar, period, buffer_size=8):
        self.powers = numpy.array(basis, dtype=float)
        count, states = self.powers.shape
        self.lowered = numpy.maximum(self.powers[:, None, :] - numpy.eye(states), 0)
        self.g_bar, self.period = numpy.array(g_bar, dtype=float), period
        self.weights = numpy.zeros(count)
        self.ys, self.thetas = numpy.zeros((buffer_size, count)), numpy.zeros(buffer_size)
        self.steps = 0

    def act(self, x):
        self.gradient = self.powers * (x**self.lowered).prod(axis=2)
        self.u = -2 * numpy.tanh(self.weights @ self.gradient @ self.g_bar / 4)
        return self.u

    def learn(self, x, dx, last_u):
        change, share = self.u - last_u, self.u / 2
        y = self.gradient @ (self.g_bar * change + dx)
        penalty = 4 * self.u * numpy.arctanh(share) + 4 * numpy.log1p(-share * share)
        theta = x @ x + penalty + 4 * change * change
        replayed = self.ys.T @ (self.thetas + self.ys @ self.weights)
        self.weights -= self.period * 1e-4 * (5 * y * (theta + self.weights @ y) + 3 * replayed)
        slot = self.steps % len(self.thetas)
        self.ys[slot], self.thetas[slot] = y, theta
        self.steps += 1


def control(endpoint, database, start):
    """It, too, sends the command first, and commits ten times a second."""
    period = json.loads(start)["period"]
    law, last_x = NumpyLaw(PAPER_BASIS, [0, 0.1], period), None
    db = sqlite3.connect(database)
    db.executescript("PRAGMA journal_mode = WAL; CREATE TABLE IF NOT EXISTS s (t, x1, x2, u)")
    with zmq.Context() as context, context.socket(zmq.DEALER) as socket:
        socket.connect(endpoint)
        socket.send_string(start)
        while (sample := socket.recv_json())["type"] == "sample":
            x = numpy.array(sample["x"])
            u = float(law.act(x))
            command = {"type": "command", "run": sample["run"], "seq": sample["seq"], "u": [u]}
            socket.send_json(command, separators=(",", ":"))
            law.learn(x, 0 * x if last_x is None else (x - last_x) / period, sample["u"][0])
            last_x = x
            db.execute("INSERT INTO s VALUES (?, ?, ?, ?)", (sample["t"], *sample["x"], u))
            if law.steps % round(0.1 / period) == 0:
                db.commit()
    db.commit()


if __name__ == "__main__":
    control(*sys.argv[1:])
