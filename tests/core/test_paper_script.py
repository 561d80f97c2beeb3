"""scripts/paper, on runs that are cut short."""

import math
import os
import subprocess
import sys

import pytest
from scipy.integrate import solve_ivp
from server_process import BIN, ROOT


def free_swing(_, y):
    angle, rate, _ = y
    d = -0.3906 * angle * math.sin(1.0051 * rate)
    return [rate + d, -4.9 * math.sin(angle) - 0.2 * (rate + d), angle**2 + rate**2]


def test_writes_the_table_and_plots(tmp_path):
    command = [sys.executable, ROOT / "scripts/paper", "--duration", "0.5", "--out", tmp_path]
    environment = {**os.environ, "IADP_BIN": str(BIN)}
    subprocess.run(command, env=environment, check=True, timeout=120)

    lines = (tmp_path / "table.md").read_text().splitlines()
    head, _, *cells = [[cell.strip() for cell in line.split("|")] for line in lines]
    rows = {(row[1], row[2]): dict(zip(head, row)) for row in cells}
    assert len(rows) == 12
    cost = solve_ivp(free_swing, (0, 0.5), [2, -2, 0], rtol=1e-8).y[2, -1]
    assert float(rows["vanishing", "none"]["Cost"]) == pytest.approx(cost, abs=0.006)
    assert len(rows["inverted-signs", "tadp"]["Weights"].split(",")) == 6
    for plot in ["scenarios.png", "weights.png"]:
        assert (tmp_path / plot).read_bytes().startswith(b"\x89PNG")
