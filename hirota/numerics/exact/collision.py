"""The collision of two bright solitons."""

import cmath
import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hirota.errors import InputError
from hirota.numerics.exact.quotient import Quotient
from hirota.numerics.exact.wave import Sampler, Wave, non_zero
from hirota.numerics.grid import Field, Grid, Reals

SPAN = 40  # One table serves while no e_j grows or shrinks by more than exp(SPAN / 2).
PIECE = 4096  # It is filled so many nodes at a time, to save memory.


@dataclass(frozen=True, kw_only=True)
class TwoSoliton(Wave):
    """Two pulses on the whole line, which start near their `offsets`.

    With p_j = B_j + iκ_j, e_j = 2B_j exp(p_j(x − x_j) + (iρp_j² − σp_j³)t), n_j = |e_j|²/4B_j²,
    a = (p₁ + p̄₂)⁻² and b = (p₁ − p₂)²,

        φ = √(2/g) [e₁(1 + b a n₂) + e₂(1 + b ā n₁)] / [1 + n₁ + n₂ + 2 Re(a e₁ ē₂) + |ba|² n₁n₂].
    """

    kind = "two_soliton"
    amplitudes: tuple[float, float]
    wavenumbers: tuple[float, float] = (0.0, 0.0)
    offsets: tuple[float, float] = (0.0, 0.0)

    @property
    def _p(self) -> list[complex]:
        scale = math.sqrt(self._coupling(+1) / 2)
        return [complex(abs(self.amplitudes[j]) * scale, self.wavenumbers[j]) for j in (0, 1)]

    @property
    def _rates(self) -> list[complex]:
        return [1j * self.equation.rho * p**2 - self.equation.sigma * p**3 for p in self._p]

    def _check(self) -> None:
        for amplitude in self.amplitudes:
            non_zero("an amplitude", amplitude)
        if self._p[0] == self._p[1]:
            raise InputError("the two solitons must differ in amplitude or in wavenumber.")

    def _pulse(self, j: int, t: Reals, x: Reals) -> tuple[Reals, Field, Reals]:
        """1, e_j and n_j, each divided by max(1, n_j) so that none overflows."""
        p = self._p[j]
        z = p * (x - self.offsets[j]) + self._rates[j] * t
        excess = 2 * np.maximum(z.real, 0)
        factor = math.copysign(2 * p.real, self.amplitudes[j])
        return np.exp(-excess), factor * np.exp(z - excess), np.exp(2 * z.real - excess)

    def _terms(self, t: Reals, x: Reals) -> tuple[list[Field], list[Reals]]:
        """The numerator's terms, and the denominator's followed by 2 Im(a e₁ ē₂)."""
        (u1, e1, n1), (u2, e2, n2), (p1, p2) = self._pulse(0, t, x), self._pulse(1, t, x), self._p
        a, b, c = (p1 + p2.conjugate()) ** -2, (p1 - p2) ** 2, math.sqrt(2 / self._coupling(+1))
        top = [c * e1 * u2, c * b * a * e1 * n2, c * e2 * u1, c * b * a.conjugate() * e2 * n1]
        cross = 2 * a * e1 * e2.conj()
        return top, [u1 * u2, n1 * u2, n2 * u1, abs(b * a) ** 2 * n1 * n2, cross.real, cross.imag]

    def _values(self, t: Reals, x: Reals) -> Field:
        top, bottom = self._terms(t, x)
        return np.asarray(sum(top) / sum(bottom[:-1]))

    def _on(self, grid: Grid) -> Sampler:
        """Each term is its value at a nearby time, times a number."""
        rates = self._rates
        span = SPAN / max(1e-100, *(abs(rate.real) for rate in rates))
        table = Quotient([np.zeros(grid.points)] * 4, [np.zeros(grid.points)] * 6)

        @lru_cache(1)
        def fill(t: float) -> None:
            for start in range(0, grid.points, PIECE):
                part = slice(start, start + PIECE)
                table.top[:, part], table.bottom[:, part] = self._terms(np.asarray(t), grid.x[part])

        def values(t: float) -> Field:
            fill(near := span * round(t / span))
            e1, e2 = (cmath.exp(rate * (t - near)) for rate in rates)
            n1, n2, cross = abs(e1) ** 2, abs(e2) ** 2, e1 * e2.conjugate()
            bottom = 0, 1, n1, n2, n1 * n2, cross.real, -cross.imag
            return table.at((e1, e1 * n2, e2, e2 * n1), bottom)

        return values
