"""The twin of traced_rig.c, on the Python kit."""

import math
import os
import sys
import time

from iadp_plant import Input, Rig, State, main

provoked = False


def suffers(mishap):
    return provoked and os.environ.get("MISHAP") == mishap


def read():
    if suffers("hang"):
        time.sleep(60)
    if suffers("crash"):
        raise SystemError("driver crashed")
    if suffers("exit"):
        sys.exit(3)
    if suffers("fail"):
        raise OSError("encoder unplugged")
    return [math.nan if suffers("nan") else 20 * time.monotonic()]


def write(u):
    global provoked
    if suffers("jam"):
        raise OSError("drive jammed")
    provoked = u[0] > 1.5
    print(round(1000 * u[0]), flush=True)


states = [State("angle", "rad", wrap=True), State("rate", "rad/s", -500, 500, rate_of="angle")]
main(Rig("wheel", 0.005, states, [Input("torque", "N m", -2, 2, 0.25)], read, write))
