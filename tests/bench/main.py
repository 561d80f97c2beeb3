"""Runs the benchmarks that are named, or the usual ones, and prints their tables as Markdown."""

import os
import pathlib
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

USUAL = {
    "latency": latency.latency,
    "rate": latency.rate,
    "throughput": throughput.throughput,
    "law": law_speed.law,
    "sweep": sweep_speed.sweep,
    "estop": estop.estop,
    "length": scale.length,
    "count": scale.count,
}
ON_REQUEST = {"crashes": crashes.crashes, "soak": soak.soak}


def main(names):
    known = {**USUAL, **ON_REQUEST}
    if not set(names) <= set(known):
        sys.exit(f"Choose from: {' '.join(known)}")
    lines = pathlib.Path("/proc/cpuinfo").read_text().splitlines()
    model = next((line.split(":")[1].strip() for line in lines if "model name" in line), "unknown")
    print(f"{os.cpu_count()} cores, {model}; load before starting {os.getloadavg()[0]:.1f}")
    for name in names or USUAL:
        with tempfile.TemporaryDirectory(prefix="iadp-bench-") as folder:
            known[name](folder)


if __name__ == "__main__":
    main(sys.argv[1:])
