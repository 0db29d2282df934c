"""A method of your own: Crank–Nicolson, with the paper's differences in space.

    (Φⁿ⁺¹ − Φⁿ)/τ = M(W) (Φⁿ⁺¹ + Φⁿ)/2 + Fⁿ⁺½,    W = (|Φⁿ⁺¹|² + |Φⁿ|²)/2.

W depends on the new level, so each step repeats the linear step until it stops changing.
"""

import numpy as np

import hirota

TOLERANCE, MOST_ITERATIONS = 1e-12, 50


def levels(d, start, state):
    (u,) = state
    for n in range(start, d.steps):
        new, forcing = u, d.forcing(n + 0.5)
        for _ in range(MOST_ITERATIONS):
            before, weight = new, (abs(new) ** 2 + abs(u) ** 2) / 2
            new = d.step(u, d.tau / 2, weight=weight, forcing=forcing, guess=(new + u) / 2)
            if np.max(abs(new - before)) <= TOLERANCE * np.max(abs(new)):
                break
        else:
            raise hirota.InputError(f"the iteration fails in step {n + 1}. Use more steps.")
        u = new
        yield (u,)


crank_nicolson = hirota.Method("crank_nicolson", levels, time_order=2, space_order=2)
