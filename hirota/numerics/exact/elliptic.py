"""Periodic travelling waves in Jacobi's elliptic functions."""

import cmath
import math
from abc import abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import ClassVar

import numpy as np

from hirota.errors import InputError
from hirota.numerics.exact.jacobi import Jacobi
from hirota.numerics.exact.quotient import Quotient
from hirota.numerics.exact.travelling import TravellingWave
from hirota.numerics.exact.wave import Sampler
from hirota.numerics.grid import Field, Grid, Reals

MOST_PERIODS = 16


@dataclass(frozen=True, kw_only=True)
class EllipticWave(TravellingWave):
    """u = A pq(Bξ, m), where `parameter` is m, the square of the modulus."""

    parameter: float
    _function: ClassVar[int]  # Its place among sn, cn, dn.
    _quarters: ClassVar[int] = 4  # Its period, in units of K(m).

    @property
    def domain(self) -> tuple[float, float]:
        """The fewest periods of the envelope that hold whole turns of the carrier."""
        turns = self.wavenumber * self._period / (2 * math.pi)
        ratio = Fraction(turns).limit_denominator(MOST_PERIODS)
        if abs(turns - ratio) > 1e-9:
            fitting = 2 * math.pi * (round(turns) or math.copysign(1, turns)) / self._period
            raise InputError(
                f"a carrier of wavenumber {self.wavenumber:g} does not repeat with the envelope, "
                f"whose period is {self._period:.15g}. Use wavenumber {fitting:.15g}, or 0."
            )
        half = ratio.denominator * self._period / 2
        return -half, half

    @property
    @abstractmethod
    def _b(self) -> float: ...

    @cached_property
    def _jacobi(self) -> Jacobi:
        return Jacobi(self.parameter)

    @property
    def _period(self) -> float:
        return self._quarters * self._jacobi.quarter_period / self._b

    def _check(self) -> None:
        if not 0 < self.parameter < 1:
            raise InputError(f"parameter must lie between 0 and 1, not {self.parameter:g}.")
        super()._check()

    def _profile(self, xi: Reals) -> Reals:
        return np.asarray(self.amplitude * self._jacobi(self._b * xi)[self._function])

    def _moving(self, grid: Grid) -> Sampler:
        """By the addition theorems, with lower case at Bx and capitals at B(x₀ + vt):

        (sn, cn, dn)(Bξ) = (s·CD − cd·S, c·C + sd·SD, d·D + sc·mSC) / (D² + c²·mS²).
        """
        b, m, which = self._b, self.parameter, self._function
        v, omega, (s, c, d) = self.velocity, self.frequency, self._jacobi(b * grid.x)
        carrier = self.amplitude * np.exp(1j * self.wavenumber * grid.x)
        rows = ((s, c * d), (c, s * d), (d, s * c))[which]
        table = Quotient([carrier * row for row in rows], [c * c])

        def values(t: float) -> Field:
            (s, c, d), phase = self._jacobi(b * (self.offset + v * t)), cmath.exp(1j * omega * t)
            first, second = ((c * d, -s), (c, s * d), (d, m * s * c))[which]
            return table.at((phase * first, phase * second), (d * d, m * s * s))

        return values


class DnWave(EllipticWave):
    """u = A dn(Bξ, m), with B² = gA²/2 and g > 0: a train of pulses on a background."""

    kind, _function, _quarters = "dn_wave", 2, 2

    @property
    def _b(self) -> float:
        return abs(self.amplitude) * math.sqrt(self._coupling(+1) / 2)

    @property
    def _s(self) -> float:
        return self._b**2 * (2 - self.parameter)


class CnWave(EllipticWave):
    """u = A cn(Bξ, m), with B² = gA²/2m and g > 0: pulses of alternating sign."""

    kind, _function = "cn_wave", 1

    @property
    def _b(self) -> float:
        return abs(self.amplitude) * math.sqrt(self._coupling(+1) / (2 * self.parameter))

    @property
    def _s(self) -> float:
        return self._b**2 * (2 * self.parameter - 1)


class SnWave(EllipticWave):
    """u = A sn(Bξ, m), with B² = −gA²/2m and g < 0: a train of dark pulses."""

    kind, _function = "sn_wave", 0

    @property
    def _b(self) -> float:
        return abs(self.amplitude) * math.sqrt(-self._coupling(-1) / (2 * self.parameter))

    @property
    def _s(self) -> float:
        return -(self._b**2) * (1 + self.parameter)
