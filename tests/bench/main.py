"""Runs the benchmarks that are named, or the usual ones, and prints their tables as Markdown."""

import os
import pathlib
import subprocess
import sys
import tempfile

import crashes
import estop
import latency
import law_speed
import scale
import soak
import sweep_speed
import throughput
from server_process import BIN, ROOT


def learning(_):
    print("\n## Learning\n", flush=True)
    subprocess.run([BIN / "iadp-bench-learning"], check=False)


def instructions(_):
    print("\n## Instructions in a step of `iadp-plus`\n", flush=True)
    subprocess.run([sys.executable, ROOT / "tests/plus/bench/step_instructions.py"], check=False)


USUAL = {
    "latency": latency.latency,
    "rate": latency.rate,
    "throughput": throughput.throughput,
    "law": law_speed.law,
    "sweep": sweep_speed.sweep,
    "estop": estop.estop,
    "linked": scale.linked,
    "length": scale.length,
    "count": scale.count,
    "learning": learning,
    "instructions": instructions,
}
ON_REQUEST = {"crashes": crashes.crashes, "soak": soak.soak}


def stolen_and_all_ticks():
    ticks = [int(word) for word in pathlib.Path("/proc/stat").read_text().split()[1:9]]
    return ticks[-1], sum(ticks)


def main(names):
    known = {**USUAL, **ON_REQUEST}
    if not set(names) <= set(known):
        sys.exit(f"Choose from: {' '.join(known)}")
    lines = pathlib.Path("/proc/cpuinfo").read_text().splitlines()
    model = next((line.split(":")[1].strip() for line in lines if "model name" in line), "unknown")
    print(f"{os.cpu_count()} cores, {model}; load before starting {os.getloadavg()[0]:.1f}")
    for name in names or USUAL:
        before = stolen_and_all_ticks()
        with tempfile.TemporaryDirectory(prefix="iadp-bench-") as folder:
            known[name](folder)
        stolen, ticks = (now - then for now, then in zip(stolen_and_all_ticks(), before))
        # On a virtual machine, more than a few percent spoils any timing.
        print(
            f"\nThe host took {stolen / ticks:.1%} of the processor's time meanwhile.", flush=True
        )


if __name__ == "__main__":
    main(sys.argv[1:])
