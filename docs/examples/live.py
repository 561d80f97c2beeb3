#!/usr/bin/env python3
"""Follows a real-time run, and moves its setpoint. However the script ends, the run is stopped."""

from iadp_client import Client

client = Client()
spec = {
    "plant": "cart-pole",
    "clock": "realtime",
    "duration": 0,  # until stopped
    "watchdog": 1,  # s; generous, for a simulator on a busy computer
    "controller": {"type": "lqr"},
}

with client.running(spec) as run:
    moved = False
    for event, data in client.stream(run):
        if event != "samples":
            continue
        t, position = data["t"][-1], data["values"][0][-1]
        print(f"{t:4.1f} s  {data['columns'][0]} {position:+.3f}")
        if t > 0.3 and not moved:
            client.set_setpoint(run, [0.2, 0, 0, 0])
            moved = True
        elif t > 1:
            break
print("run", run["id"], client.get(run)["state"])
