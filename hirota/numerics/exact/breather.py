"""The Akhmediev breather."""

import math
from dataclasses import dataclass

import numpy as np

from hirota.errors import InputError
from hirota.numerics.exact.wave import Wave, non_zero, sech
from hirota.numerics.grid import Field, Reals


@dataclass(frozen=True, kw_only=True)
class AkhmedievBreather(Wave):
    """A ripple that grows on a background of amplitude A, peaks at `peak_time` and fades.

    φ = A exp(iδA²t) (cosh(γt − 2iθ) − r) / (cosh γt − r), with r = cos θ cos k(x − vt),
    k = A √(2g) sin θ, γ = δA² sin 2θ, v = 3αA² − σk², and θ the `angle`.
    """

    kind = "akhmediev_breather"
    amplitude: float
    angle: float
    peak_time: float = 0.0

    @property
    def domain(self) -> tuple[float, float]:
        return -math.pi / self._k, math.pi / self._k

    @property
    def _k(self) -> float:
        return abs(self.amplitude) * math.sqrt(2 * self._coupling(+1)) * math.sin(self.angle)

    def _check(self) -> None:
        non_zero("amplitude", self.amplitude)
        self._coupling(+1)
        if not 0 < self.angle < math.pi / 2:
            raise InputError(f"angle must lie between 0 and pi/2, not {self.angle:g}.")

    def _values(self, t: Reals, x: Reals) -> Field:
        e, power, theta, k = self.equation, self.amplitude**2, self.angle, self._k
        t = t - self.peak_time
        growth = e.delta * power * math.sin(2 * theta) * t
        v = 3 * e.alpha * power - e.sigma * k**2
        # Both sides of the fraction are divided by cosh γt, which would overflow.
        r = math.cos(theta) * sech(growth) * np.cos(k * (x - v * t))
        top = math.cos(2 * theta) - 1j * math.sin(2 * theta) * np.tanh(growth) - r
        return np.asarray(self.amplitude * np.exp(1j * e.delta * power * t) * top / (1 - r))
