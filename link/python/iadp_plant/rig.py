"""What the user says about a rig, and the description that the controller gets from it."""

import math
from dataclasses import asdict, dataclass
from typing import Any, Callable, Iterable, Optional, Sequence

Message = dict[str, Any]


@dataclass(frozen=True)
class State:
    name: str
    unit: str = ""
    min: float = -math.inf  # trip limits
    max: float = math.inf
    wrap: bool = False  # an angle, which is brought within +-pi
    rate_of: Optional[str] = None  # the measured state whose rate this is, derived by the kit


@dataclass(frozen=True)
class Input:
    name: str
    unit: str
    min: float
    max: float
    safe: float = 0.0


@dataclass(frozen=True)
class Rig:
    """An exception from any of the functions ends the run at the safe inputs.

    read returns the states that are not derived, in order. write gets inputs within their limits;
    if read is stuck when the watchdog runs out, another thread calls it with the safe ones.
    reset puts the rig at its initial state before each run, which allows attempts.
    advance(period) is for a model rather than hardware: it steps the model, and allows lockstep.
    """

    name: str
    period: float  # s, the shortest that the rig can keep
    states: Sequence[State]
    inputs: Sequence[Input]
    read: Callable[[], Iterable[float]]
    write: Callable[[list[float]], object]
    reset: Optional[Callable[[], object]] = None
    advance: Optional[Callable[[float], object]] = None
    rate_filter: float = 0.0  # s, the time constant of a low-pass filter on derived rates

    def __post_init__(self) -> None:
        names = [state.name for state in self.states] + [each.name for each in self.inputs]
        measured = [state.name for state in self.states if state.rate_of is None]
        _require(0 < self.period < math.inf, "period must be a time in seconds, above 0")
        _require(1 <= len(self.states) <= 16, "a rig has 1 to 16 states")
        _require(1 <= len(self.inputs) <= 8, "a rig has 1 to 8 inputs")
        for name in [self.name, *names]:
            _require(0 < len(name.encode()) < 128, f"the name {name!r} must be 1 to 127 bytes long")
            _require(names.count(name) <= 1, f"the name {name!r} is used twice")
        for state in self.states:
            _require(state.min < state.max, f"{state.name}: min must be below max")
            _require(
                state.rate_of in (None, *measured),
                f"{state.name} is the rate of {state.rate_of!r}, which is not a measured state",
            )
        for each in self.inputs:
            _require(0 < each.max - each.min < math.inf, f"{each.name}: give finite min < max")
            _require(each.min <= each.safe <= each.max, f"{each.name}: safe must be within limits")


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise ValueError(message)


def safe_inputs(rig: Rig) -> list[float]:
    return [float(each.safe) for each in rig.inputs]


def clocks(rig: Rig) -> list[str]:
    return ["lockstep", "realtime"] if rig.advance else ["realtime"]


def _signal(fields: Message) -> Message:
    signal = {"name": fields["name"], "unit": fields["unit"]}
    for limit in ("min", "max", "safe"):
        if math.isfinite(fields.get(limit, math.inf)):
            signal[limit] = float(fields[limit])
    return {**signal, "wrap": True} if fields.get("wrap") else signal


def description(rig: Rig) -> Message:
    return {
        "type": "description",
        "protocol": 1,
        "name": rig.name,
        "period": float(rig.period),
        "clocks": clocks(rig),
        "resets": rig.reset is not None,
        "states": [_signal(asdict(state)) for state in rig.states],
        "inputs": [_signal(asdict(each)) for each in rig.inputs],
    }
