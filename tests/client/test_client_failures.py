"""Refusals, tokens, TLS, proxies, broken answers and Ctrl-C."""

import os
import shutil
import signal
import ssl
import subprocess
import sys

import pytest
from client_specs import ENDLESS, SHORT
from server_process import ROOT, wait_until

TOKEN = "correct-horse-battery"
OK = b"HTTP/1.0 200 OK\r\n\r\n"


@pytest.fixture
def error_of(iadp):
    def catch(call, *arguments, **options):
        with pytest.raises(iadp.IadpError) as caught:
            call(*arguments, **options)
        return caught.value

    return catch


def test_a_refusal_has_the_servers_detail_and_field(client, server, error_of):
    spec = {**SHORT, "controller": {"type": "lqr", "Q": [1, 2]}}
    problem = server.request("POST", "/runs", spec).json
    error = error_of(client.run, spec)
    assert (error.status, error.field) == (422, "controller.Q")
    assert str(error) == error.detail == problem["detail"]
    assert error_of(client.samples, 99).status == 404
    assert error_of(client.run, {**SHORT, "duration": float("nan")}).status == 400


def test_a_server_that_is_gone(client, server, error_of):
    stream = client.stream(client.start(ENDLESS))
    next(stream)
    server.kill()
    assert error_of(list, stream).status is None
    assert server.url in error_of(client.plants).detail


def test_addresses(iadp, server, error_of):
    for url in [None, server.url + "/", server.url + "/api/v1", server.url + "/#/runs/3"]:
        assert iadp.Client(url).runs() == []
    assert "http://" in error_of(iadp.Client, f"127.0.0.1:{server.port}").detail


def test_the_token(iadp, serve, error_of, monkeypatch):
    server = serve(token=TOKEN, env={**os.environ, "IADP_TOKEN": TOKEN})
    assert error_of(iadp.Client(server.url).runs).status == 401
    assert iadp.Client(server.url, token=TOKEN + "\n").runs() == []
    assert TOKEN not in error_of(iadp.Client, server.url, token=f"{TOKEN}\nmore").detail
    monkeypatch.setenv("IADP_TOKEN", TOKEN)
    assert iadp.Client(server.url).runs() == []


def test_tls_is_verified(iadp, serve, error_of, tmp_path):
    key, trusted = tmp_path / "key.pem", tmp_path / "trusted.pem"
    command = "openssl req -x509 -newkey ed25519 -nodes -subj /CN=lab -addext".split()
    command += ["subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", trusted]
    subprocess.run(command, check=True, capture_output=True)
    context = ssl.create_default_context(cafile=trusted)
    server = serve("--tls-cert", trusted, "--tls-key", key, tls=context)
    assert "CERTIFICATE_VERIFY_FAILED" in error_of(iadp.Client(server.url).runs).detail
    assert iadp.Client(server.url, tls=trusted).runs() == []
    assert iadp.Client(server.url, tls=context).runs() == []


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
def test_loopback_takes_no_proxy(iadp, server, stand_in, monkeypatch, host):
    monkeypatch.setenv("http_proxy", stand_in.url)
    assert iadp.Client(f"http://{host}:{server.port}").runs() == []
    assert stand_in.asked == []


def test_an_answer_that_is_not_the_servers(iadp, stand_in, error_of):
    client = iadp.Client(stand_in.url, token=TOKEN)
    assert error_of(client.runs).status == 502
    stand_in.answer = lambda path: OK + b"<html>"
    assert stand_in.url in error_of(client.runs).detail
    stand_in.answer = lambda path: b"HTTP/1.0 302 Found\r\nLocation: /elsewhere\r\n\r\n"
    assert error_of(client.runs).status == 302
    assert "/elsewhere" not in stand_in.asked


@pytest.mark.parametrize(
    "cut",
    [b"Content-Length: 99\r\n\r\nt\n0\n", b"Transfer-Encoding: chunked\r\n\r\n4\r\nt\n0\n\r\n"],
)
def test_a_cut_download_is_an_error_and_keeps_the_older_file(
    iadp, stand_in, error_of, tmp_path, cut
):
    stand_in.answer = lambda path: b"HTTP/1.1 200 OK\r\n" + cut
    client, file = iadp.Client(stand_in.url), tmp_path / "backup.db"
    file.write_text("older")
    assert "IncompleteRead" in error_of(client.backup, file).detail
    assert file.read_text() == "older" and list(tmp_path.iterdir()) == [file]
    assert "IncompleteRead" in error_of(client.samples, 1).detail


def test_waiting_goes_on_when_too_many_wait(iadp, stand_in):
    busy, ended = b"HTTP/1.0 503 Busy\r\n\r\n", OK + b'{"state": "finished"}'
    stand_in.answer = lambda path: busy if "wait=" in path else ended
    assert iadp.Client(stand_in.url).wait(1, timeout=0.01) == {"state": "finished"}


def start_script(lines):
    """With Python's own handler, which a parent that ignores SIGINT would have kept from it."""
    head = "import signal, iadp_client; signal.signal(signal.SIGINT, signal.default_int_handler)"
    command = [sys.executable, "-c", f"{head}\nclient = iadp_client.Client()\n{lines}"]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True)


def assert_interrupted(script):
    assert "KeyboardInterrupt" in script.communicate(timeout=60)[1]
    assert script.returncode == -signal.SIGINT


@pytest.mark.parametrize(
    "lines",
    [
        f"client.run({ENDLESS})",
        f"client.wait(client.start({ENDLESS}))",
        f"list(client.stream(client.start({ENDLESS})))",
        f"client.sweep({SHORT | {'duration': 10000}}, {{'seed': range(1, 9)}})",
    ],
    ids=["run", "wait", "stream", "sweep"],
)
def test_ctrl_c_stops_what_the_script_started(server, lines):
    script = start_script(lines)
    wait_until(lambda: any(run["progress"] for run in server.get("/runs")["runs"]))
    script.send_signal(signal.SIGINT)
    assert_interrupted(script)
    assert {server.wait(run["id"])["state"] for run in server.get("/runs")["runs"]} == {"stopped"}


@pytest.mark.parametrize(
    "lines, asked",
    [("client.start({})", ["/runs", "/runs/7/stop"]), ("client.wait(7)", ["/runs/7?wait=20.0"])],
    ids=["stops a run whose id is still on its way", "leaves another's run alone"],
)
def test_ctrl_c_during_a_request(stand_in, monkeypatch, lines, asked):
    def answer(path):
        if len(stand_in.asked) == 1:
            script.send_signal(signal.SIGINT)
        return OK + b'{"id": 7, "state": "running"}'

    stand_in.answer = answer
    monkeypatch.setenv("IADP_URL", stand_in.url)
    script = start_script(lines)
    assert_interrupted(script)
    assert stand_in.asked[: len(asked)] == ["/api/v1" + path for path in asked]
    assert any("stop" in path for path in stand_in.asked) == ("start" in lines)


def test_pip_installs_it_and_it_needs_only_the_standard_library(server, tmp_path, monkeypatch):
    source, target = shutil.copytree(ROOT / "server/client", tmp_path / "c"), tmp_path / "site"
    pip = [sys.executable, "-m", "pip", "--isolated", "--disable-pip-version-check", "install"]
    subprocess.run([*pip, "--no-index", "--no-build-isolation", "-t", target, source], check=True)
    assert (target / "iadp_client" / "py.typed").exists()
    assert (target / f"iadp_client-{server.get('/health')['version']}.dist-info").exists()
    monkeypatch.setenv("PYTHONPATH", str(target))
    script = f"import iadp_client; iadp_client.Client().run({SHORT})"
    subprocess.run([sys.executable, "-S", "-c", script], cwd=tmp_path, check=True)
    assert server.get("/runs/1")["state"] == "finished"
