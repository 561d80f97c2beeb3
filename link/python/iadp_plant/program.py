"""Serving a rig, as a call and as a whole program."""

import argparse
import contextlib
import logging
import signal
import sys
import threading
from typing import Optional, Sequence

import zmq

from .actuator import Actuator, log
from .device import Device
from .listener import Listener
from .rig import Rig

DEFAULT_BIND = "tcp://127.0.0.1:5555"


def serve(
    rig: Rig,
    bind: str = DEFAULT_BIND,
    *,
    key_file: Optional[str] = None,
    allow: Sequence[str] = (),
    until: Optional[threading.Event] = None,
) -> None:
    """Serves until `until` is set or the thread is interrupted, and leaves the safe inputs on.

    key_file and allow turn CURVE on: this plant's .key file, and the controllers' public keys or
    .pub files.
    """
    with contextlib.closing(Listener()) as listener, contextlib.closing(Actuator(rig)) as actuator:
        # Binding comes before the first write, so that a second copy leaves the first one's rig be.
        endpoint = listener.bind(bind, key_file, allow)
        actuator.make_safe()
        if not key_file and not endpoint.startswith(("ipc://", "tcp://127.", "tcp://[::1]")):
            log.warning("Anyone who can reach this port can drive the plant; use --key and --allow")
        device = Device(rig, listener, actuator)
        try:
            print(f"Serving: {endpoint}", flush=True)
            while until is None or not until.is_set():
                device.serve_once()
        finally:
            device.fault("the plant's program was told to end")


def _interrupt_once() -> None:
    """Signals interrupt even a stuck read, but a second one must not interrupt the safe write."""
    names = [name for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT") if hasattr(signal, name)]

    def interrupt(*_: object) -> None:
        for name in names:
            signal.signal(getattr(signal, name), lambda *_: None)
        raise KeyboardInterrupt

    for name in names:
        signal.signal(getattr(signal, name), interrupt)
    if hasattr(signal, "SIGTSTP"):
        signal.signal(signal.SIGTSTP, signal.SIG_IGN)  # Ctrl-Z would freeze the watchdog


def main(rig: Rig, arguments: Optional[Sequence[str]] = None) -> None:
    """Reads the command line (see --help), and serves until the program is told to end."""
    parser = argparse.ArgumentParser(description=f"Serves {rig.name} to iadp-server.")
    parser.add_argument("--bind", default=DEFAULT_BIND, help="where to serve (%(default)s)")
    parser.add_argument("--key", help="turn CURVE on, with this plant's .key file")
    parser.add_argument(
        "--allow", action="append", default=[], help="a controller's public key or .pub file"
    )
    options = parser.parse_args(arguments)
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    try:
        _interrupt_once()
        serve(rig, options.bind, key_file=options.key, allow=options.allow)
    except KeyboardInterrupt:
        pass
    except (ValueError, OSError, zmq.ZMQError) as error:
        sys.exit(f"{parser.prog}: cannot serve at {options.bind}: {error}")
