"""The commands on the page docs/scripting.md work as they are printed."""

import re
import subprocess
import sys

import pytest
from server_process import ROOT


def block(language):
    page = (ROOT / "docs" / "scripting.md").read_text()
    return re.search(f"```{language}\n(.*?)```", page, re.DOTALL)[1]


@pytest.mark.long
def test_the_curl_commands(server, tmp_path):
    script = block("sh").replace("http://127.0.0.1:8080", server.url)
    script = script.replace("curl ", "curl -sS --fail ")
    subprocess.run(["sh", "-ec", script], cwd=tmp_path, check=True, timeout=240)
    assert [run["state"] for run in server.get("/runs")["runs"]] == ["finished"] * 7
    assert [path.read_bytes() for path in tmp_path.glob("*.csv")] == [server.csv(1)]


def test_the_python_lines(server):
    printed = subprocess.check_output([sys.executable, "-c", block("python")], text=True)
    run, refusal = printed.splitlines()
    assert run.startswith(f"finished {server.wait(1)['metrics']['cost']} ")
    assert refusal.startswith("422 controller.Q ")
