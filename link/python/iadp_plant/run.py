"""One run: its clock, its commands and its samples."""

import math
import time
from typing import Optional

from .actuator import Actuator
from .rig import Message, Rig, clocks, safe_inputs
from .sensors import Sensors


def _is_finite(value: object) -> bool:
    return isinstance(value, (int, float)) and not isinstance(value, bool) and abs(value) < 1e308


def _seconds(start: Message, name: str, default: float) -> float:
    value = default if start.get(name) is None else start[name]
    if not _is_finite(value) or value <= 0:
        raise ValueError(f"{name} is {value!r}; give a time in seconds, above 0")
    return float(value)


class Run:
    """Instants are on the clock of time.monotonic. Creating one refuses a bad start."""

    def __init__(self, rig: Rig, actuator: Actuator, peer: bytes, start: Message) -> None:
        clock = start.get("clock", clocks(rig)[0])
        if clock not in clocks(rig):
            raise ValueError(f"clock is {clock!r}; this plant offers {' and '.join(clocks(rig))}")
        if start.get("options"):
            raise ValueError(f"this plant takes no options; remove {start['options']!r}")
        self._realtime = clock == "realtime"
        self._period = _seconds(start, "period", rig.period)
        usual = max(0.1, 5 * self._period) if self._realtime else 5
        self.watchdog = _seconds(start, "watchdog", usual)
        if rig.advance is None and self._period < rig.period * (1 - 1e-6):
            raise ValueError(f"period is {self._period} s; this plant needs {rig.period} s or more")
        if self._realtime and self.watchdog <= self._period:
            raise ValueError(f"watchdog is {self.watchdog} s; give more than a period")
        self.peer = peer
        self.token: str = start["run"]
        self.deadline = math.inf  # of the watchdog
        self.due = math.inf  # of the next sample
        self.late = self.dropped = self.seq = 0
        self._rig = rig
        self._actuator = actuator
        self._sensors = Sensors(rig, self._period)
        self._began = self._sent_at = 0.0
        self._fresh_from = 0
        self._round_trip: Optional[float] = None
        self._held = safe_inputs(rig)
        self._mean = safe_inputs(rig)  # over this period, if nothing more is written

    def begin(self) -> Message:
        if self._rig.reset:
            self._rig.reset()
        self._actuator.make_safe()
        self._sensors.prime()
        self._began = time.monotonic()
        self.deadline = self._began + self.watchdog
        self._actuator.arm(self.deadline)
        return self._sample()

    def tick(self, now: float) -> Message:
        self.seq += 1
        present = int((now - self._began) / self._period)
        if self._rig.advance:
            self._rig.advance(self._period)
        elif present > self.seq:
            # Hardware cannot be read in the past, so the periods that were missed stay missing.
            self.seq = present
            self._mean = list(self._held)
        return self._sample()

    def obey(self, peer: bytes, command: Message, now: float) -> None:
        seq, u = command.get("seq"), command.get("u")
        if type(seq) is not int or not self._is_fresh(seq, now):
            self.dropped += 1
            return
        self.peer = peer  # a controller that has reconnected has a new routing id
        if not isinstance(u, list) or len(u) != len(self._held) or not all(map(_is_finite, u)):
            raise ValueError(f"the command's u must be a list of {len(self._held)} finite numbers")
        if self._realtime:
            self.late += now >= self._instant(seq + 1)
            self._round_trip = now - (self._sent_at if seq == self.seq else self._instant(seq))
        else:
            self.due = now
        self._hold(u, now)
        self._fresh_from = seq + 1
        self.deadline = now + self.watchdog
        self._actuator.write(self._held, self.deadline)

    def _instant(self, seq: int) -> float:
        return self._began + seq * self._period

    def _is_fresh(self, seq: int, now: float) -> bool:
        # A backlog that keeps flowing must not feed the watchdog.
        return self._fresh_from <= seq <= self.seq and (
            not self._realtime or now - self._instant(seq) < self.watchdog
        )

    def _hold(self, u: list[float], now: float) -> None:
        # A model steps a whole period under the last input that it was given.
        passed = (
            0.0 if self._rig.advance else min((now - self._instant(self.seq)) / self._period, 1)
        )
        for j, limits in enumerate(self._rig.inputs):
            new = float(min(max(u[j], limits.min), limits.max))
            mean = self._mean[j] + (1 - passed) * (new - self._held[j]) if passed > 0 else new
            self._mean[j] = float(min(max(mean, limits.min), limits.max))
            self._held[j] = new

    def _sample(self) -> Message:
        t = self.seq * self._period
        sample = {"type": "sample", "run": self.token, "seq": self.seq, "t": t}
        sample.update(x=self._sensors.read(t), u=self._mean)
        if self.late:
            sample["late"] = self.late
        if self._round_trip is not None:
            sample["round_trip"] = self._round_trip
        self._mean = list(self._held)
        self._round_trip = None
        self._sent_at = time.monotonic()
        self.due = self._instant(self.seq + 1) if self._realtime else math.inf
        return sample
