import hirota


def levels(d, start, state):
    u, old = state if start else (state[0], state[0])
    for n in range(start, d.steps):
        u, old = d.step(u, d.tau / 2, 1.5 * u - 0.5 * old, d.forcing(n + 0.5)), u
        yield u, old


mine = hirota.Method("mine", levels, time_order=2, space_order=2)
