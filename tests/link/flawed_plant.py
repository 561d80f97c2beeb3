"""A plant on bare pyzmq, as docs/protocol.md describes one, with at most one named flaw."""

import contextlib
import json
import math
import threading
import time

import zmq

SAFE = [0.5]


class FlawedPlant(contextlib.AbstractContextManager):
    def __init__(self, flaw=None, clock="realtime"):
        self.flaw, self.clock, self.heard, self.run = flaw, clock, [], None
        self.socket = zmq.Context.instance().socket(zmq.ROUTER)
        self.socket.linger = 0
        self.endpoint = f"tcp://127.0.0.1:{self.socket.bind_to_random_port('tcp://127.0.0.1')}"
        self.ending = threading.Event()
        self.thread = threading.Thread(target=self.serve)
        self.thread.start()

    def __exit__(self, *_):
        self.ending.set()
        self.thread.join()
        self.socket.close()

    def send(self, peer, kind, **members):
        gap = [b""] if self.flaw == "empty frame" else []
        self.socket.send_multipart([peer, *gap, json.dumps({"type": kind, **members}).encode()])

    def describe(self, peer):
        limits = {"min": 0, "max": 1} if self.flaw != "no limits" else {}
        self.send(
            peer,
            "description",
            protocol=1,
            name="flawed \x1b[2J",
            period=0.02,
            clocks=[self.clock],
            states=[{"name": "x", "max": 1}],
            inputs=[{"name": "u", "safe": SAFE[0], **limits}],
        )

    def sample(self):
        self.seq += 1
        t = self.seq * (20 if self.flaw == "milliseconds" else 0.02)
        x = {"nan": [math.nan], "long x": [0, 0]}.get(self.flaw, [0])
        self.send(self.peer, "sample", run=self.run, seq=self.seq, t=t, x=x, u=SAFE)
        self.due += {"slow clock": 0.025}.get(self.flaw, 0.02)

    def handle(self, peer, message):
        self.heard.append(message)
        kind, token = message["type"], message.get("run")
        if kind == "describe":
            self.describe(peer)
        elif kind == "start" and (self.flaw == "busy" or self.run and self.flaw != "takeover"):
            self.send(peer, "fault", run=token, message="busy")
        elif kind == "start":
            self.run, self.peer, self.watchdog = token, peer, message["watchdog"]
            self.seq = self.answered = -1
            self.fed = self.due = time.monotonic()
            self.sample()
        elif kind == "stop" and (self.run in (token, None) or self.flaw == "any stop"):
            self.run = None
            if self.flaw != "no stopped":
                self.send(peer, "stopped", run=token)
        elif kind == "command" and self.run:
            if token == self.run and message["seq"] > self.answered or self.flaw == "any command":
                self.answered, self.fed = message["seq"], time.monotonic()
                if self.clock == "lockstep":
                    self.sample()

    def serve(self):
        while not self.ending.is_set():
            if self.socket.poll(2):
                peer, frame = self.socket.recv_multipart()
                self.handle(peer, json.loads(frame))
            now = time.monotonic()
            if self.run and now > self.fed + self.watchdog and self.flaw != "no watchdog":
                self.send(self.peer, "fault", run=self.run, message="watchdog")
                self.run = None
            if self.run and self.clock == "realtime" and now >= self.due:
                self.sample()
