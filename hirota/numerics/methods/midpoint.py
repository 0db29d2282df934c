"""A linearly implicit midpoint rule. With only one old level, it has no parasitic mode."""

from collections.abc import Iterator

from hirota.numerics.discretization import Discretization
from hirota.numerics.methods.method import Method, State


def levels(d: Discretization, start: int, state: State) -> Iterator[State]:
    """Step 2 of the paper predicts the level at t + τ/2, and is repeated with W from that."""
    (now,) = state
    for n in range(start, d.steps):
        forcing = d.forcing(n + 0.5)
        half = d.step(now, d.tau / 2, now, forcing, guess=now)
        half += now
        half *= 0.5
        now = d.step(now, d.tau / 2, half, forcing, guess=half)
        yield (now,)


METHOD = Method("midpoint", levels, time_order=2, space_order=2, cost=(16, 27))
