"""An integrator on the Python kit, as a model that can run in lockstep."""

from iadp_plant import Input, Rig, State, main

now = {"x": 1.0, "u": 0.0}
main(
    Rig(
        "integrator",
        0.01,
        [State("x", max=5), State("rate", rate_of="x")],
        [Input("u", "", -9, 9)],
        read=lambda: [now["x"]],
        write=lambda u: now.update(u=u[0]),
        reset=lambda: now.update(x=1.0),
        advance=lambda period: now.update(x=now["x"] + period * now["u"]),
    )
)
