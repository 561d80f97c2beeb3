#!/usr/bin/env python3
"""Learns a cart-pole's policy from a CSV file alone, then tries it. Writes log.csv here."""

from iadp_client import Client

client = Client()
plant = {"plant": "cart-pole", "duration": 5}

# A stand-in for your logger's file. Its input must vary by itself, as this one's does while it
# probes: feedback alone does not show what the input does.
logged = client.run({**plant, "attempts": 3, "controller": {"type": "iadp-plus"}})
client.save_csv(logged, "log.csv")

learned = client.learn_from_log("log.csv", plant="cart-pole")
for warning in learned["warnings"]:
    print("warning:", warning)

frozen = {"type": "iadp-plus", "from_run": learned["id"], "learn": False}
trial = client.run({**plant, "controller": frozen})
print(f"run {trial['id']} {trial['state']}, cost {trial['metrics']['cost']:.4f}")
print(client.replay(trial)["summary"])
