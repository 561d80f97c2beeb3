"""Counts the instructions in every step of iadp-plus, and prints how they grow with the plant.

Usage: step_instructions.py [STATESxINPUTS]...    It needs valgrind. 0x2 is the two-link arm.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAM = Path(os.environ.get("IADP_BIN", "build/bin")) / "iadp-bench-plus-step"
SIZES = ["2x1", "4x1", "0x2", "8x3", "16x8"]
BUDGET = 200_000  # for the slowest step at 8 states and 3 inputs


def count_steps(states: str, inputs: str) -> list[int]:
    with tempfile.TemporaryDirectory() as folder:
        profile = Path(folder) / "profile"
        options = ["--toggle-collect=measured_step", "--dump-after=measured_step"]
        options += ["--combine-dumps=yes", "--dump-line=no", f"--callgrind-out-file={profile}"]
        command = ["valgrind", "--tool=callgrind", *options, str(PROGRAM), states, inputs, "1"]
        subprocess.run(command, check=True, capture_output=True)
        totals = re.findall(r"^totals: (\d+)", profile.read_text(), re.MULTILINE)
    return [int(total) for total in totals if int(total) > 0]


def main() -> int:
    within_budget = True
    print("| States | Inputs | Slowest step | Mean step | Median step |\n|---|---|---|---|---|")
    for size in sys.argv[1:] or SIZES:
        states, inputs = size.split("x")
        counts = sorted(count_steps(states, inputs))
        mean, median = sum(counts) // len(counts), counts[len(counts) // 2]
        name = "4 (two-link arm)" if states == "0" else states
        print(f"| {name} | {inputs} | {counts[-1]:,} | {mean:,} | {median:,} |", flush=True)
        within_budget &= size != "8x3" or counts[-1] <= BUDGET
    return 0 if within_budget else 1


if __name__ == "__main__":
    sys.exit(main())
