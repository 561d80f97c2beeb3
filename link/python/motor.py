"""A motor with one encoder, served with the Python kit.

The motor here is a stand-in, so that the example runs anywhere: put your driver's calls into read
and write.
"""

import math
import time

from iadp_plant import Input, Rig, State, main


class Motor:
    def __init__(self) -> None:
        self.angle, self.speed, self.volts = 1.0, 0.0, 0.0
        self.time = time.monotonic()

    def read(self) -> list[float]:
        self._let_time_pass()
        return [self.angle]

    def write(self, u: list[float]) -> None:
        self._let_time_pass()
        self.volts = u[0]

    def _let_time_pass(self) -> None:
        lag, final_speed = 0.08, 20 * self.volts
        elapsed = time.monotonic() - self.time
        settled = 1 - math.exp(-elapsed / lag)
        self.angle += final_speed * elapsed + (self.speed - final_speed) * lag * settled
        self.speed += (final_speed - self.speed) * settled
        self.time += elapsed


if __name__ == "__main__":
    motor = Motor()
    main(
        Rig(
            name="example-motor",
            period=0.005,
            states=[
                State("angle", "rad", wrap=True),
                State("speed", "rad/s", min=-80, max=80, rate_of="angle"),
            ],
            inputs=[Input("voltage", "V", min=-3, max=3, safe=0)],
            read=motor.read,
            write=motor.write,
        )
    )
