"""The plant's end of the protocol: which message leads to what."""

import time
from typing import Optional

from .actuator import Actuator, log
from .listener import Listener
from .rig import Message, Rig, description
from .run import Run


def _explain(error: Exception) -> str:
    return f"{type(error).__name__}: {error}"[:400]


class Device:
    def __init__(self, rig: Rig, listener: Listener, actuator: Actuator) -> None:
        self._rig = rig
        self._listener = listener
        self._actuator = actuator
        self._run: Optional[Run] = None

    def serve_once(self) -> None:
        until = time.monotonic() + 0.05
        if self._run:
            until = min(until, self._run.due, self._run.deadline)
        received = self._listener.receive(until)
        now = time.monotonic()
        # First, so that what queued up while this process was frozen finds its run over.
        if self._run and now >= self._run.deadline:
            silence = self._run.watchdog
            self.fault(f"the plant's watchdog ran out: no fresh command came for {silence} s")
        try:
            if received:
                self._handle(*received, now)
            if self._run and now >= self._run.due:
                self._listener.send(self._run.peer, self._run.tick(now))
        except Exception as error:
            self.fault(_explain(error))
            log.exception("The run failed here:")

    def fault(self, cause: str) -> None:
        """Writes the safe inputs, and tells the controller of any run why it has ended."""
        run, self._run = self._run, None
        try:
            self._actuator.make_safe()
        except Exception as error:
            cause += f"; and the safe inputs could not be written: {_explain(error)}"
            log.exception("The safe inputs could not be written")
        if run:
            self._refuse(run.peer, run.token, cause)

    def _refuse(self, peer: bytes, token: str, cause: str) -> None:
        named = {"run": token} if token else {}
        self._listener.send(peer, {"type": "fault", **named, "message": cause})
        log.warning("Fault: %s", cause)

    def _handle(self, peer: bytes, message: Message, now: float) -> None:
        kind, run = message.get("type"), self._run
        token = message["run"] if isinstance(message.get("run"), str) else ""
        ours = run is not None and token == run.token
        if kind == "describe" and message.get("options"):
            self._refuse(peer, "", f"this plant takes no options; remove {message['options']!r}")
        elif kind == "describe":
            self._listener.send(peer, description(self._rig))
        elif kind == "start" and not ours:
            self._start(peer, token, message)
        elif kind == "stop" and (ours or run is None):
            self._stop(peer, token)
        elif run and kind == "command" and ours:
            run.obey(peer, message, now)
        elif run:
            run.dropped += 1

    def _start(self, peer: bytes, token: str, message: Message) -> None:
        try:
            if not token:
                raise ValueError("run is missing or unusable; give a token")
            if self._run:
                raise ValueError("the plant is busy with another run; stop that one first")
            self._run = Run(self._rig, self._actuator, peer, message)
        except ValueError as error:
            self._refuse(peer, token, str(error)[:400])
            return
        log.info("Started")
        self._listener.send(peer, self._run.begin())

    def _stop(self, peer: bytes, token: str) -> None:
        """With no run, any stop is answered: its run may have ended by the watchdog."""
        run, self._run = self._run, None
        try:
            self._actuator.make_safe()
        except Exception as error:
            self._refuse(peer, token, f"the safe inputs could not be written: {_explain(error)}")
            return
        self._listener.send(peer, {"type": "stopped", "run": token})
        if run:
            counts = (run.seq, run.late, run.dropped)
            log.info("Stopped: %d periods, %d late commands, %d dropped", *counts)
