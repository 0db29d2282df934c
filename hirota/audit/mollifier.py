"""The mollifier and the modified scheme of Section 3."""

from collections.abc import Iterator

import numpy as np

from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, Grid, max_norm
from hirota.numerics.methods.method import Method, State
from hirota.numerics.problem import Problem


def mollify(grid: Grid, lam: float, exact: Field, w: Field) -> Field:
    """m(λ, t; w): w within λ of the exact solution, that solution beyond 2λ, a blend between."""
    xi = min(1.0, max(0.0, 2 - grid.w1_norm(w - exact) / lam))
    return xi * w + (1 - xi) * exact


def modified_scheme(lam: float) -> Method:
    """Steps A to C, whose levels are S⁰(λ), …, Sᴺ(λ)."""

    def levels(d: Discretization, start: int, state: State) -> Iterator[State]:
        assert d.exact is not None
        for n in range(start, d.steps):
            now, old = state[0], state[-1]
            frozen = mollify(d.grid, lam, d.exact(d.time(n)), now)
            k, load, guess = d.tau if n else d.tau / 2, d.forcing(n or 0.5), now
            if n == 0:  # As in the paper's scheme, against round-off.
                guess = (d.step(old, k, frozen, load, guess) + old) / 2
            yield (state := (d.step(old, k, frozen, load, guess), now))

    return Method("modified", levels, time_order=2, space_order=2)


def critical_lambda(problem: Problem) -> float:
    """λ_c = μ⋆ + 1, where μ⋆ bounds φ, φ_x and φ_xx over one period and [0, T]."""
    assert problem.exact is not None
    x, h = np.linspace(*problem.domain, 4001, retstep=True)
    levels = [np.asarray(problem.exact(t, x)) for t in np.linspace(0, problem.final_time, 21)]
    return 1 + max(
        max_norm(np.diff(level, n)) / float(h) ** n for level in levels for n in range(3)
    )
