"""With CURVE, only an allowed key can move a plant."""

import stat

import pytest
import zmq
from link_support import TRACED_RIGS, Controller, Plant, run_program
from server_process import BIN


@pytest.fixture
def keygen(tmp_path):
    def make(name):
        made = run_program(BIN / "iadp-keygen", tmp_path / name)
        assert made.returncode == 0, made.stderr
        return made.stdout.strip()

    return make


def test_keygen_writes_a_private_pair_once(tmp_path, keygen):
    public = keygen("rig")
    secret = (tmp_path / "rig.key").read_text()
    assert zmq.curve_public(secret.split()[1].encode()).decode() == public
    assert (tmp_path / "rig.pub").read_text() == f"public {public}\n"
    assert stat.S_IMODE((tmp_path / "rig.key").stat().st_mode) == 0o600
    assert run_program(BIN / "iadp-keygen", tmp_path / "rig").returncode == 1
    assert (tmp_path / "rig.key").read_text() == secret


@pytest.mark.parametrize("kit", TRACED_RIGS)
def test_only_allowed_keys_get_through(kit, tmp_path, keygen, serve):
    rig_key = keygen("rig")
    keygen("server")

    def keys(pair):
        return dict(
            curve_serverkey=rig_key.encode(), curve_publickey=pair[0], curve_secretkey=pair[1]
        )

    friend = zmq.curve_keypair()
    options = ["--key", tmp_path / "rig.key", "--allow", tmp_path / "server.pub"]
    with Plant(TRACED_RIGS[kit], *options, f"--allow={friend[0].decode()}") as rig:
        with Controller(rig.endpoint, **keys(zmq.curve_keypair())) as stranger:
            with stranger.socket.get_monitor_socket(zmq.EVENT_HANDSHAKE_FAILED_AUTH) as monitor:
                stranger.socket.connect(rig.endpoint)
                stranger.ask_to_start()
                assert monitor.poll(30_000)
                stranger.socket.disable_monitor()
        with Controller(rig.endpoint) as plain:
            plain.ask_to_start()
            assert not plain.socket.poll(200)
        with Controller(rig.endpoint, **keys(friend)) as allowed:
            allowed.synchronise()
        assert len(rig.writes()) == 1 and "Started" not in rig.log()

        server = serve("--curve-key", tmp_path / "server.key")
        server.register("rig", rig.endpoint, public_key=rig_key)
        spec = {"plant": "rig", "duration": 0.05, "watchdog": 5, "controller": {"type": "none"}}
        assert server.run(spec)["state"] == "finished"


@pytest.mark.parametrize("kit", TRACED_RIGS)
def test_half_a_setup_is_refused(kit, tmp_path, keygen):
    keygen("rig")
    secret, public = tmp_path / "rig.key", tmp_path / "rig.pub"
    for options, cause in [
        (["--key", secret], "both --key"),
        (["--allow", public], "both --key"),
        (["--key", public, "--allow", public], "holds no secret key"),
        (["--key", secret, "--allow", secret], "holds no public key"),
    ]:
        refused = run_program(*TRACED_RIGS[kit], "--bind", "tcp://127.0.0.1:*", *options)
        assert refused.returncode == 1 and cause in refused.stderr
