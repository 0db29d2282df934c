"""Periodic travelling waves in Jacobi's elliptic functions."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import ClassVar

import numpy as np

from hirota.errors import InputError
from hirota.numerics.exact.travelling import TravellingWave
from hirota.numerics.grid import Reals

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
    def _period(self) -> float:
        from scipy.special import ellipk

        return self._quarters * float(ellipk(self.parameter)) / self._b

    def _check(self) -> None:
        if not 0 < self.parameter < 1:
            raise InputError(f"parameter must lie between 0 and 1, not {self.parameter:g}.")
        super()._check()

    def _profile(self, xi: Reals) -> Reals:
        from scipy.special import ellipj

        near = xi - self._period * np.round(xi / self._period)  # ellipj loses digits far out.
        return np.asarray(self.amplitude * ellipj(self._b * near, self.parameter)[self._function])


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
