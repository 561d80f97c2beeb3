"""The plant's ROUTER socket, and the check on who may use it."""

import contextlib
import json
import os
import select
import socket
import stat
import time
from pathlib import Path
from typing import Callable, Optional, Sequence

import zmq
from zmq.utils import z85

from .rig import Message


def _is_key(text: str) -> bool:
    return len(text) == 40 and all(ord(letter) in z85.Z85MAP for letter in text)


def _read_keys(path: str, label: str) -> list[bytes]:
    lines = [line.strip() for line in Path(path).read_text(errors="replace").splitlines()]
    texts = [line.removeprefix(label) for line in lines if label in ("public ", line[:7])]
    keys = [text.encode() for text in texts if _is_key(text)]
    if not keys:
        raise ValueError(f"{path} holds no {label}key; give the file that iadp-keygen wrote")
    return keys


def _public_keys(key_or_path: str) -> list[bytes]:
    if _is_key(key_or_path) and not os.path.exists(key_or_path):
        return [key_or_path.encode()]
    return _read_keys(key_or_path, "public ")


def _check_path_is_free(path: str) -> None:
    """libzmq deletes whatever is at an ipc path: another plant's live socket, or any file."""
    if not os.path.lexists(path):
        return
    if not stat.S_ISSOCK(os.lstat(path).st_mode):
        raise ValueError(f"{path} exists and is not a socket; choose another path")
    with socket.socket(socket.AF_UNIX) as probe, contextlib.suppress(ConnectionRefusedError):
        probe.settimeout(1)
        probe.connect(path)
        raise ValueError(f"ipc://{path} is already in use; stop that program, or choose another")


class Listener:
    def __init__(self) -> None:
        self._context = zmq.Context()
        self._router = self._context.socket(zmq.ROUTER)
        self._router.setsockopt(zmq.LINGER, 200)  # for the last fault or `stopped` to leave
        self._router.setsockopt(zmq.MAXMSGSIZE, 1 << 20)
        self._zap = self._context.socket(zmq.REP)
        self._zap.setsockopt(zmq.LINGER, 0)
        self._allowed: set[bytes] = set()

    def bind(self, endpoint: str, key_file: Optional[str], allow: Sequence[str]) -> str:
        """Returns the endpoint as bound, with a wildcard port filled in."""
        if not endpoint.startswith(("tcp://", "ipc://")):
            raise ValueError(f"{endpoint} is not usable; use tcp://HOST:PORT or ipc://PATH")
        if bool(key_file) != bool(allow):
            raise ValueError("CURVE needs both --key and --allow")
        if key_file:
            decode: Callable[[bytes], bytes] = z85.decode
            self._allowed = {decode(key) for entry in allow for key in _public_keys(entry)}
            # Without a handler here, libzmq would admit every key.
            self._zap.bind("inproc://zeromq.zap.01")
            self._router.setsockopt(zmq.CURVE_SERVER, 1)
            self._router.setsockopt(zmq.CURVE_SECRETKEY, _read_keys(key_file, "secret ")[0])
        if endpoint.startswith("ipc://"):
            _check_path_is_free(endpoint.removeprefix("ipc://"))
        self._router.setsockopt(zmq.IPV6, int("[" in endpoint))
        self._router.bind(endpoint)
        return self._router.getsockopt_string(zmq.LAST_ENDPOINT)

    def close(self) -> None:
        self._context.destroy()

    def send(self, peer: bytes, message: Message) -> None:
        self._router.send_multipart([peer, json.dumps(message, allow_nan=False).encode()])

    def receive(self, deadline: float) -> Optional[tuple[bytes, Message]]:
        """Returns a sender and its message, which is empty if it was no JSON object."""
        sockets = [self._router, self._zap]
        while True:
            ready = [each for each in sockets if each.poll(0)]
            if self._zap in ready:
                self._answer_zap()
            if self._router in ready:
                frames = self._router.recv_multipart()
                return frames[0], _parse(frames[1]) if len(frames) == 2 else {}
            remaining = deadline - time.monotonic()
            if remaining <= 0:
                return None
            if not ready:
                # zmq's own poll counts whole milliseconds.
                select.select([each.getsockopt(zmq.FD) for each in sockets], [], [], remaining)

    def _answer_zap(self) -> None:
        """A request to authenticate, as in ZeroMQ's RFC 27."""
        request = self._zap.recv_multipart()
        status = b"200" if len(request) == 7 and request[6] in self._allowed else b"400"
        self._zap.send_multipart([b"1.0", request[1], status, b"", b"", b""])


def _parse(frame: bytes) -> Message:
    try:
        message = json.loads(frame)
    except (ValueError, RecursionError):
        return {}
    return message if isinstance(message, dict) else {}
