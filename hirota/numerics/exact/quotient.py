"""Solutions at the nodes from tables in x, so that a time level costs no exp, sin or cos a node."""

from collections.abc import Sequence

import numpy as np

from hirota.numerics.grid import COMPLEX, Field, Reals
from hirota.numerics.kernel import compiled


class Quotient:
    """(a₁F₁ + a₂F₂ + …) / (b₀ + b₁G₁ + …), for fixed complex arrays F and real arrays G."""

    def __init__(self, top: Sequence[Field | Reals], bottom: Sequence[Reals]) -> None:
        self.top, self.bottom = np.array(top, complex), np.array(bottom, float)
        self.points = self.top.shape[1]

    def at(self, a: tuple[complex, ...], b: tuple[float, ...], shift: int = 0) -> Field:
        """Its values, moved round the ring by `shift` nodes to the right."""
        if not compiled.kernel:
            top, bottom = np.einsum("k,kj", a, self.top), np.einsum("k,kj", b[1:], self.bottom)
            return np.asarray(np.roll(top * (1 / (b[0] + bottom)), shift))
        out, shift = np.empty(self.points, COMPLEX), shift % self.points
        compiled.kernel.quotient(compiled.lanes, a, self.top, b, self.bottom, shift, out)
        return out
