"""Plants on bare pyzmq, which share no code with the product: docs/protocol.md is all they know."""

import json
import math
import threading

import zmq


class PythonPlant:
    """A lockstep plant in a thread. It is an integrator, until `step` is overridden."""

    period = 0.01
    states = [{"name": "position", "unit": "m"}]
    inputs = [{"name": "speed", "unit": "m/s", "min": -2, "max": 2, "safe": 0}]
    resets = True
    initial = [1.0]

    def __init__(self, **settings):
        self.__dict__.update(settings)
        self.received, self.sent = [], []
        self.token = None
        self.socket = zmq.Context.instance().socket(zmq.ROUTER)
        self.socket.linger = 0
        self.endpoint = f"tcp://127.0.0.1:{self.socket.bind_to_random_port('tcp://127.0.0.1')}"
        self.closing = threading.Event()
        self.thread = threading.Thread(target=self.serve)
        self.thread.start()

    def close(self):
        self.closing.set()
        self.thread.join()
        self.socket.close()

    def of_type(self, kind):
        return [message for message in list(self.received) if message["type"] == kind]

    def description(self):
        return {
            "type": "description",
            "protocol": 1,
            "name": "python",
            "period": self.period,
            "clocks": ["lockstep"],
            "resets": self.resets,
            "states": self.states,
            "inputs": self.inputs,
        }

    def step(self, x, u):
        return [x[0] + self.period * u[0]]

    def sample(self, u):
        t = self.seq * self.period
        return {"type": "sample", "run": self.token, "seq": self.seq, "t": t, "x": self.x, "u": u}

    def answer(self, message):
        kind = message["type"]
        if kind == "describe":
            return self.description()
        if kind == "start":
            self.token, self.seq, self.x = message["run"], 0, self.initial
            return self.sample([each["safe"] for each in self.inputs])
        if kind == "command" and (message["run"], message["seq"]) == (self.token, self.seq):
            self.seq, self.x = self.seq + 1, self.step(self.x, message["u"])
            return self.sample(message["u"])
        if kind == "stop":
            self.token = None
            return {"type": "stopped", "run": message["run"]}
        return None

    def serve(self):
        self.socket.rcvtimeo = 20
        while not self.closing.is_set():
            try:
                peer, frame = self.socket.recv_multipart()
            except zmq.Again:
                continue
            self.received.append(json.loads(frame))
            reply = self.answer(self.received[-1]) or []
            replies = reply if isinstance(reply, list) else [reply]
            self.sent += replies
            for text in [json.dumps(each).encode() for each in replies]:
                self.socket.send_multipart([peer, text])


class PaperPendulum(PythonPlant):
    """The paper's pendulum under its vanishing disturbance. It sends no dx."""

    period = 0.001
    states = [{"name": "angle", "unit": "rad"}, {"name": "rate", "unit": "rad/s"}]
    inputs = [{"name": "torque", "unit": "N m", "min": -2, "max": 2, "safe": 0}]
    initial = [2.0, -2.0]

    def step(self, x, u):
        def slope(angle, rate):
            d = -0.3906 * angle * math.sin(1.0051 * rate)
            return rate + d, -4.9 * math.sin(angle) - 0.2 * rate + 0.25 * u[0] - 0.2 * d

        h = self.period
        a = slope(*x)
        b = slope(x[0] + h / 2 * a[0], x[1] + h / 2 * a[1])
        c = slope(x[0] + h / 2 * b[0], x[1] + h / 2 * b[1])
        d = slope(x[0] + h * c[0], x[1] + h * c[1])
        return [x[i] + h / 6 * (a[i] + 2 * b[i] + 2 * c[i] + d[i]) for i in range(2)]
