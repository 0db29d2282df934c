"""The paper's scheme (Section 1.2). numerics/linear/step.py defines M and the linear step."""

from collections.abc import Iterator

from hirota.numerics.discretization import Discretization
from hirota.numerics.methods.method import Method, State


def levels(d: Discretization, start: int, state: State) -> Iterator[State]:
    """Step 1, Φ⁰ = φ⁰, is the state at level 0. Every later state is (Φⁿ, Φⁿ⁻¹)."""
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
            new = step(state[1], tau, now, forcing(n), now)  # The last is the guess.
        state = new, now
        yield state


METHOD = Method("zouraris", levels, time_order=2, space_order=2, cost=(10, 15))
