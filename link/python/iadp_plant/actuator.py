"""The only way to a rig's write. Its thread keeps the watchdog even while read is stuck."""

import logging
import math
import threading
import time

from .rig import Rig, safe_inputs

log = logging.getLogger("iadp_plant")


class Actuator:
    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._changed = threading.Condition()  # its lock covers each write
        self._deadline = math.inf
        self._armed = False
        self._closing = False
        self._guard = threading.Thread(target=self._keep_watch, name="iadp-watchdog", daemon=True)
        self._guard.start()

    def arm(self, deadline: float) -> None:
        with self._changed:
            self._armed = True
            self._deadline = deadline
            self._changed.notify()

    def write(self, u: list[float], deadline: float) -> None:
        with self._changed:
            if not self._armed:
                raise TimeoutError("the plant's watchdog ran out before a command came")
            self._deadline = deadline
            self._rig.write(list(u))

    def make_safe(self) -> None:
        with self._changed:
            self._armed = False
            self._deadline = math.inf
            self._rig.write(safe_inputs(self._rig))

    def close(self) -> None:
        with self._changed:
            self._closing = True
            self._changed.notify()
        self._guard.join()

    def _keep_watch(self) -> None:
        with self._changed:
            while not self._closing:
                remaining = self._deadline - time.monotonic()
                if remaining > 0:
                    self._changed.wait(min(remaining, 3600))
                    continue
                try:
                    self.make_safe()
                except Exception:
                    log.exception("The safe inputs could not be written")
