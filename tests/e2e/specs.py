"""Run requests that several tests use."""

PAPER_SETTINGS = {
    "Q": [[1, 0], [0, 1]],
    "beta": 2,
    "g_bar": [[0], [0.1]],
    "c_bar": 2,
    "Gamma": 1e-4,
    "k_c": 5,
    "k_e": 3,
    "buffer_size": 8,
    "basis": [[2, 0], [1, 1], [0, 2], [0, 3], [1, 2], [2, 1]],
    "weights": [0, 0, 0, 0, 0, 0],
}


def paper(kind="iadp", **changes):
    controller = {"type": kind, **({} if kind == "none" else PAPER_SETTINGS)}
    return {"plant": "pendulum", "duration": 0.5, "controller": controller, **changes}


def endless(plant="pendulum", **changes):
    """A real-time run on a pendulum that keeps its actuator on, and forgives a busy machine."""
    return {
        "plant": plant,
        "clock": "realtime",
        "period": 0.01,
        "duration": 0,
        "watchdog": 30,
        "controller": {"type": "lqr", "gain": [[1, 1]]},
        **changes,
    }


def on_integrator(**changes):
    """For the plain Python plant. Its command is -2 tanh(x / 2)."""
    return {"plant": "rig", "duration": 1, "controller": {"type": "lqr", "gain": [[1]]}, **changes}
