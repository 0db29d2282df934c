"""The bright soliton of the paper's Section 5.3."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property

from hirota.numerics.exact.travelling import TravellingWave
from hirota.numerics.exact.wave import sech
from hirota.numerics.grid import Field, Grid, Reals


@dataclass(frozen=True, kw_only=True)
class BrightSoliton(TravellingWave):
    """φ = A sech(B(x − x₀ − vt)) exp(i(κx + ωt)), with B² = gA²/2 and g = α/σ = δ/ρ > 0.

    Called as a function it lives on the whole line. As a problem's exact solution it wraps round
    the domain: each node sees the copy of the pulse that is nearest to it.
    """

    kind = "bright_soliton"

    @cached_property
    def _s(self) -> float:
        return self._coupling(+1) * self.amplitude**2 / 2

    def _profile(self, xi: Reals) -> Reals:
        return self.amplitude * sech(math.sqrt(self._s) * xi)

    def _modulated(self, grid: Grid, carrier: Field, centre: float, phase: complex) -> Field:
        length = grid.length
        laps = math.ceil((grid.x[0] - centre) / length - 0.5)
        xi = grid.x - (centre + laps * length)
        cut = xi.searchsorted(length / 2, side="right")
        xi[cut:] -= length
        values = self._profile(xi) * carrier
        values[:cut] *= phase * cmath.exp(-1j * self.wavenumber * laps * length)
        values[cut:] *= phase * cmath.exp(-1j * self.wavenumber * (laps + 1) * length)
        return values

    def _window(self, t: float, domain: tuple[float, float]) -> tuple[float, float]:
        centre, half = self.offset + self.velocity * t, (domain[1] - domain[0]) / 2
        return centre - half, centre + half
