"""Reads a rig's states, and derives rates for one that has only encoders."""

import math
import time
from typing import Optional

from .rig import Rig, State


def _wrapped(state: State, value: float) -> float:
    return math.remainder(value, math.tau) if state.wrap else value


class Sensors:
    def __init__(self, rig: Rig, period: float) -> None:
        self._rig = rig
        self._period = period
        self._measured = [state for state in rig.states if state.rate_of is None]
        self._previous: Optional[tuple[float, list[float]]] = None
        self._rates: dict[str, float] = {}

    def prime(self) -> None:
        """Reads hardware one period early, so that the first sample has its rates."""
        if self._rig.advance is None and len(self._measured) < len(self._rig.states):
            self.read(0.0)
            time.sleep(self._period)

    def read(self, model_time: float) -> list[float]:
        before = time.monotonic()
        values = [float(value) for value in self._rig.read()]
        when = model_time if self._rig.advance else (before + time.monotonic()) / 2
        if len(values) != len(self._measured) or not all(map(math.isfinite, values)):
            names = ", ".join(state.name for state in self._measured)
            raise ValueError(f"read() gave {values}; it must give a finite number each for {names}")
        self._differentiate(when, values)
        remaining = iter(values)
        return [
            _wrapped(state, next(remaining))
            if state.rate_of is None
            else self._rates.get(state.rate_of, 0.0)
            for state in self._rig.states
        ]

    def _differentiate(self, when: float, values: list[float]) -> None:
        if self._previous is not None:
            interval = when - self._previous[0]
            # A late reading is followed closely by the next; so short a step magnifies one count.
            if interval < self._period / 2:
                return
            lag = self._rig.rate_filter
            kept = math.exp(-interval / lag) if lag > 0 else 0.0
            for state, new, old in zip(self._measured, values, self._previous[1]):
                rate = _wrapped(state, new - old) / interval
                self._rates[state.name] = rate + kept * (self._rates.get(state.name, rate) - rate)
        self._previous = (when, values)
