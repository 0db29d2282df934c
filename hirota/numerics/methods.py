"""The finite difference methods.

A method is a generator. From the state at level `start` it yields the state at each later level.
A state is a tuple of arrays: first the level itself, then whatever the method needs to go on.
"""

from collections.abc import Callable, Iterator

from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field
from hirota.numerics.spectral import spectral

State = tuple[Field, ...]
Method = Callable[[Discretization, int, State], Iterator[State]]


def zouraris(d: Discretization, start: int, state: State) -> Iterator[State]:
    """The paper's scheme (Section 1.2). Step 1, Φ⁰ = φ⁰, is the state at level 0."""
    tau, step, forcing = d.tau, d.step, d.forcing
    for n in range(start, d.steps):
        now = state[0]
        if n == 0:
            # Step 2: (Φ¹ − Φ⁰)/τ = M(|Φ⁰|²) (Φ¹ + Φ⁰)/2 + F^½. Here Φ⁰ is only an O(τ) guess at
            # the average, so the same system is solved again from a better one, against round-off.
            load = forcing(0.5)
            rough = step(now, tau / 2, now, load, guess=now)
            new = step(now, tau / 2, now, load, guess=(rough + now) / 2)
        else:
            # Step 3: (Φⁿ⁺¹ − Φⁿ⁻¹)/2τ = M(|Φⁿ|²) (Φⁿ⁺¹ + Φⁿ⁻¹)/2 + Fⁿ.
            new = step(state[1], tau, now, forcing(n), guess=now)
        state = new, now
        yield state


def midpoint(d: Discretization, start: int, state: State) -> Iterator[State]:
    """Step 2 of the paper predicts the level at t + τ/2, and is repeated with W from that.

    With only one old level it has no parasitic mode.
    """
    (now,) = state
    for n in range(start, d.steps):
        load = d.forcing(n + 0.5)
        half = d.step(now, d.tau / 2, now, load, guess=now)
        half += now
        half *= 0.5
        now = d.step(now, d.tau / 2, half, load, guess=half)
        yield (now,)


METHODS: dict[str, Method] = {"zouraris": zouraris, "midpoint": midpoint, "spectral": spectral}
