#!/usr/bin/env python3
"""Learns to balance a pendulum, sets the frozen policy beside LQR, and writes it to policy.c."""

import sys
from pathlib import Path

from iadp_client import Client

client = Client()
plant = {"plant": "inverted-pendulum", "duration": 5}

learned = client.run({**plant, "attempts": 3, "controller": {"type": "iadp-plus"}})
if learned["state"] != "finished":
    sys.exit(f"Learning ended as {learned['state']}: {learned['fault']}")
print(f"run {learned['id']} ended at {client.samples(learned)['angle'][-1]:.4f} rad")
Path("policy.c").write_text(client.policy_c(learned), encoding="utf-8")

frozen = {"type": "iadp-plus", "from_run": learned["id"], "learn": False}
sweep = client.sweep(
    {**plant, "plant_options": {"noise": 0.001}},
    vary={"controller": [frozen, {"type": "lqr"}], "seed": range(1, 4)},
)
for group in client.summary(sweep)["groups"]:
    name, cost = group["values"][0]["type"], group["metrics"]["cost"]
    print(f"{name}: cost {cost['mean']:.4f}, sd {cost['sd']:.4f}" if cost else f"{name}: fell")
