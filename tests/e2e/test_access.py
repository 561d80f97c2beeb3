"""Tokens, Host and Origin, TLS and CURVE. Whatever is refused changes nothing."""

import ssl
import subprocess

import pytest
from server_process import BIN
from specs import endless, paper

TOKEN = "correct-horse-battery"


@pytest.fixture
def guarded(serve, tmp_path):
    (tmp_path / "token").write_text(f"\ufeff{TOKEN}\r\n")
    return serve("--token-file", tmp_path / "token", "--allow-host", "lab.example", token=TOKEN)


@pytest.mark.parametrize(
    "headers, status",
    [
        ({"Authorization": None}, 401),
        ({"Authorization": "Bearer "}, 401),
        ({"Authorization": f"Bearer {TOKEN[:-1]}"}, 401),
        ({"Authorization": f"Bearer {TOKEN}{TOKEN}"}, 401),
        ({"Origin": "http://elsewhere.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Host": "elsewhere.example", "Origin": "http://elsewhere.example"}, 403),
        ({"Host": "localhost.elsewhere.example"}, 403),
        ({"Host": "127.0.0.1:80@elsewhere.example"}, 403),
    ],
    ids=str,
)
def test_a_refused_request_changes_nothing(guarded, ipc_folder, headers, status):
    run_id = guarded.start(endless())
    for method, path, body in [
        ("POST", "/runs", paper()),
        ("POST", "/estop", None),
        ("POST", f"/runs/{run_id}/stop", None),
        ("POST", "/plants", {"name": "rig", "endpoint": f"ipc://{ipc_folder}/rig"}),
        ("GET", "/runs", None),
    ]:
        assert guarded.request(method, path, body, headers).status == status
    assert [run["state"] for run in guarded.get("/runs")["runs"]] == ["running"]
    assert guarded.get("/estop") == {"latched": False}
    guarded.expect(404, "GET", "/plants/rig")


def test_the_servers_own_names_and_pages_are_let_in(guarded):
    for host in (f"localhost:{guarded.port}", "[::1]:9000", "lab.example"):
        headers = {"Host": host, "Origin": f"http://{host}"}
        assert guarded.request("GET", "/runs", headers=headers).status == 200
    anonymous = {"Authorization": None}
    assert guarded.request("GET", "/health", headers=anonymous).json["needs_token"]
    page = guarded.request("GET", "/", headers=anonymous, prefix="")
    assert (page.status, page.media_type) == (200, "text/html")
    assert "frame-ancestors 'none'" in page.headers["Content-Security-Policy"]


def test_without_a_token_a_foreign_page_is_still_refused(server):
    headers = {"Origin": "https://elsewhere.example", "Content-Type": "text/plain"}
    assert server.request("POST", "/runs", paper(), headers).status == 403
    assert server.get("/runs")["runs"] == []


def test_tls(serve, tmp_path):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1".split()
    command += ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([*command, "-keyout", key, "-out", certificate], check=True, capture_output=True)
    context = ssl.create_default_context(cafile=certificate)
    server = serve("--tls-cert", certificate, "--tls-key", key, tls=context)
    assert server.url.startswith("https://")
    assert server.run(paper(duration=0.01))["state"] == "finished"


def test_curve_admits_only_the_allowed_server(serve, rig, tmp_path):
    for name in ("plant", "friend", "stranger"):
        subprocess.run([BIN / "iadp-keygen", tmp_path / name], check=True, capture_output=True)
    plant = rig(
        "--model", "pendulum", "--key", tmp_path / "plant.key", "--allow", tmp_path / "friend.pub"
    )
    public = (tmp_path / "plant.pub").read_text().split()[1]

    def server_with(name):
        options = ["--plant", f"rig={plant.endpoint}"]
        if name != "keyless":
            options += ["--curve-key", tmp_path / f"{name}.key", "--plant-key", f"rig={public}"]
        return serve(*options, database=tmp_path / f"{name}.db")

    for name in ("stranger", "keyless"):
        server_with(name).expect(502, "POST", "/runs", endless("rig"))
    assert plant.trace("start", "active") == []
    assert server_with("friend").run(endless("rig", duration=0.05))["state"] == "finished"
