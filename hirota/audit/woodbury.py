"""The textbook linear step: banded elimination, with a correction for the matrix's corners."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from scipy.linalg.lapack import zgbsv

from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, Reals, squared
from hirota.numerics.linear.step import bands
from hirota.numerics.methods.method import Method, State


class WoodburySolver:
    """Solves the same systems as `CyclicSolver`, with the unknowns in their natural order."""

    def __init__(self, points: int) -> None:
        self.ends = [0, 1, points - 2, points - 1]
        self.matrix = np.zeros((7, points), dtype=complex, order="F")
        self.units = np.zeros((points, 5), dtype=complex, order="F")
        self.units[self.ends, range(1, 5)] = 1

    def __call__(self, rows: Sequence[Field | Reals | complex], right: Field) -> Field:
        far_left, left, middle, ahead, far_ahead = (np.broadcast_to(b, right.shape) for b in rows)
        matrix, corners = self.matrix, np.zeros((4, 4), dtype=complex)
        matrix[2, 2:], matrix[3, 1:], matrix[4] = far_ahead[:-2], ahead[:-1], middle
        matrix[5, :-1], matrix[6, :-2] = left[1:], far_left[2:]
        corners[:2, 2:] = (far_left[0], left[0]), (0, far_left[1])
        corners[2:, :2] = (far_ahead[-2], 0), (ahead[-1], far_ahead[-1])
        self.units[:, 0] = right
        solutions = zgbsv(2, 2, matrix, self.units, overwrite_ab=True)[2]
        coupled = corners @ solutions[self.ends]
        weights = np.linalg.solve(np.eye(4) + coupled[:, 1:], coupled[:, 0])
        return np.asarray(solutions[:, 0] - solutions[:, 1:] @ weights)


def plain_scheme(solve: Callable[[Any, Field], Field]) -> Method:
    """The paper's scheme, with each step solved for the average v and not for a correction."""

    def levels(d: Discretization, start: int, state: State) -> Iterator[State]:
        for n in range(start, d.steps):
            now, old = state[0], state[-1]
            k, load = d.tau if n else d.tau / 2, d.forcing(n or 0.5)
            a, s, q, delta = (k * scale for scale in (*d.step.scales, d.equation.delta))
            v = solve(bands(a, s, q, delta, squared(now)), old if load is None else old + k * load)
            yield (state := (2 * v - old, now))

    return Method("plain", levels, time_order=2, space_order=2)
