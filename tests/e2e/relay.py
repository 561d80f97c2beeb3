"""Sits between the server and a real plant, and spoils the plant's messages on request."""

import json
import threading

import zmq


class Relay:
    def __init__(self, plant_endpoint):
        context = zmq.Context.instance()
        self.front, self.back = context.socket(zmq.ROUTER), context.socket(zmq.DEALER)
        self.front.linger = self.back.linger = 0
        self.endpoint = f"tcp://127.0.0.1:{self.front.bind_to_random_port('tcp://127.0.0.1')}"
        self.back.connect(plant_endpoint)
        self.spoil = None
        self.closing = threading.Event()
        self.thread = threading.Thread(target=self.relay)

    def __enter__(self):
        self.thread.start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self.thread.join()
        self.front.close()
        self.back.close()

    def spoil_next_sample(self, change):
        """`change` takes the sample and the one before, and gives the messages to send instead."""
        self.spoil = change

    def relay(self):
        peer = previous = None
        while not self.closing.is_set():
            ready, _, _ = zmq.select([self.front, self.back], [], [], 0.02)
            if self.front in ready:
                peer, frame = self.front.recv_multipart()
                self.back.send(frame)
            if self.back in ready:
                outgoing = [message := self.back.recv_json()]
                if message["type"] == "sample":
                    if self.spoil:
                        outgoing, self.spoil = self.spoil(message, previous), None
                    previous = message
                for each in outgoing:
                    self.front.send_multipart([peer, json.dumps(each).encode()])
