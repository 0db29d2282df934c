"""The collision of two bright solitons."""

import math
from dataclasses import dataclass

import numpy as np

from hirota.errors import InputError
from hirota.numerics.exact.wave import Wave, non_zero
from hirota.numerics.grid import Field, Reals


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

    def _check(self) -> None:
        for amplitude in self.amplitudes:
            non_zero("an amplitude", amplitude)
        if self._p[0] == self._p[1]:
            raise InputError("the two solitons must differ in amplitude or in wavenumber.")

    def _pulse(self, j: int, t: Reals, x: Reals) -> tuple[Reals, Field, Reals]:
        """1, e_j and n_j, each divided by max(1, n_j) so that none overflows."""
        e, p = self.equation, self._p[j]
        z = p * (x - self.offsets[j]) + (1j * e.rho * p**2 - e.sigma * p**3) * t
        excess = 2 * np.maximum(z.real, 0)
        factor = math.copysign(2 * p.real, self.amplitudes[j])
        return np.exp(-excess), factor * np.exp(z - excess), np.exp(2 * z.real - excess)

    def _values(self, t: Reals, x: Reals) -> Field:
        (u1, e1, n1), (u2, e2, n2), (p1, p2) = self._pulse(0, t, x), self._pulse(1, t, x), self._p
        a, b = (p1 + p2.conjugate()) ** -2, (p1 - p2) ** 2
        top = e1 * (u2 + b * a * n2) + e2 * (u1 + b * a.conjugate() * n1)
        bottom = u1 * u2 + n1 * u2 + n2 * u1 + 2 * (a * e1 * e2.conj()).real
        bottom += abs(b * a) ** 2 * n1 * n2
        return np.asarray(math.sqrt(2 / self._coupling(+1)) * top / bottom)
