"""A lockstep plant whose names, and whose fault, the browser tests choose."""

import json
import sys

import zmq

PERIOD = 0.01
IDLE_MS = 300_000


def describe(label):
    return {
        "type": "description",
        "protocol": 1,
        "name": label or "rig",
        "summary": label or "A first-order lag and its integral.",
        "period": PERIOD,
        "clocks": ["lockstep"],
        "resets": True,
        "states": [
            {"name": label or "level", "unit": label or "m", "min": -3.5, "max": 3.5},
            {"name": "flow", "unit": "m/s"},
        ],
        "inputs": [{"name": f"{label}valve", "unit": "V", "min": -7, "max": 7, "safe": 0}],
    }


def main():
    settings = json.loads(sys.argv[1])
    socket = zmq.Context().socket(zmq.ROUTER)
    print(f"tcp://127.0.0.1:{socket.bind_to_random_port('tcp://127.0.0.1')}", flush=True)
    level, flow = 1.0, 0.0
    while socket.poll(IDLE_MS):
        peer, frame = socket.recv_multipart()
        message = json.loads(frame)
        kind, run = message["type"], message.get("run")
        seq, u = message.get("seq", -1) + 1, message.get("u", [0])
        if kind == "describe":
            answer = describe(settings.get("label", ""))
        elif kind == "stop":
            answer = {"type": "stopped", "run": run}
        elif seq == 50 and "fault" in settings:
            answer = {"type": "fault", "run": run, "message": settings["fault"]}
        else:
            if kind == "start":
                level, flow = 1.0, 0.0
            else:
                level, flow = level + PERIOD * flow, flow + PERIOD * (u[0] - flow - level)
            sample = {"seq": seq, "t": seq * PERIOD, "x": [level, flow], "u": u}
            answer = {"type": "sample", "run": run, **sample}
        socket.send_multipart([peer, json.dumps(answer).encode()])


if __name__ == "__main__":
    main()
