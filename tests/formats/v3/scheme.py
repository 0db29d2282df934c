"""A method with an invariant of its own, which level 0 lacks."""

import hirota


def levels(d, start, state):
    u = state[0]
    for n in range(start, d.steps):
        old = u
        ahead = d.step(old, d.tau / 2, old, d.forcing(n + 0.5))
        u = d.step(old, d.tau / 2, (old + ahead) / 2, d.forcing(n + 0.5))
        yield u, old


def overlap(d, state):
    return d.h * (state[0] * state[1].conj()).real.sum()


mine = hirota.Method("mine", levels, 2, 2, invariants={"overlap": overlap})
