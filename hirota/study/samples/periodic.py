"""The smooth periodic function through samples."""

from functools import cached_property
from typing import Any

import numpy as np

from hirota.errors import InputError
from hirota.numerics.grid import Field, Reals, max_norm
from hirota.numerics.spectral.series import resample
from hirota.study.samples.sheet import LEAST_SAMPLES


class Interpolant:
    """Through the samples of one period. `jump` is how far they are from joining up at its ends."""

    def __init__(self, x: Reals, values: Field, domain: tuple[float, float]) -> None:
        left, right = domain
        self.length = right - left
        # How far x may be off because it was printed with few digits.
        slack = min(1e-4 * max(map(abs, domain)), 0.05 * np.diff(x).min(initial=self.length))
        inside = (left - slack <= x) & (x <= right + slack)
        x = x[inside]
        values = values[inside]
        ends = 0.0
        if x.size and x[-1] - x[0] >= self.length - 2 * slack:
            ends = abs(values[0] - values[-1])
            x = x[1:]
            values = values[1:]
        _require_cover(x, domain, cropped=not inside.all())
        offsets = np.arange(x.size) * (self.length / x.size)
        starts = (start for start in (left, left + offsets[1]) if abs(start - x[0]) <= slack)
        even_x = next(starts, np.mean(x - offsets)) + offsets
        self.even = bool(abs(x - even_x).max() <= slack)
        self.x = even_x if self.even else x
        self.values = values
        self.jump = max(ends, self._hidden_jump())

    def _hidden_jump(self) -> float:
        """A jump shows as fourth differences across the seam, far above the others."""
        x = np.append(self.x, self.x[:4] + self.length)
        differences = np.append(self.values, self.values[:4])
        for order in range(1, 5):
            differences = np.diff(differences) / (x[order:] - x[:-order])
        differences *= 24 * ((x[4:] - x[:-4]) / 4) ** 4
        across = max_norm(differences[-4:])
        return across / 3 if across > 10 * max_norm(differences[:-4]) else 0.0

    @cached_property
    def spline(self) -> Any:
        """Of degree five. Even samples are first refined, exactly, by their Fourier series."""
        from scipy.interpolate import make_interp_spline

        x = self.x
        values = self.values
        if self.even and x.size < 2**16:
            values = resample(values, x.size * min(16, 2**17 // x.size))
            x = x[-1] + self.length * np.arange(1 - values.size, 1) / values.size
        parts = np.append(values, values[0]).view(float).reshape(-1, 2)
        return make_interp_spline(np.append(x, x[0] + self.length), parts, k=5, bc_type="periodic")


def _require_cover(x: Reals, domain: tuple[float, float], *, cropped: bool) -> None:
    """The messages continue a sentence about the samples."""
    left, right = domain
    length = right - left
    if x.size < LEAST_SAMPLES:
        raise InputError(
            f"have fewer than {LEAST_SAMPLES} in the domain. Give more, or move "
            "them with x_scale and x_shift."
        )
    gaps = np.diff(x, append=x[0] + length)
    # Cropped samples cover the domain even if its ends fall between two of them.
    widest = gaps[:-1].max() * (2.01 if cropped else 1.5)
    neighbours = np.maximum(np.roll(gaps, 1), np.roll(gaps, -1))
    has_hole = x.size > 100 and ((gaps > length / 20) & (gaps > 8 * neighbours)).any()
    if gaps[-1] > widest or has_hole or gaps.max() > length / 2:
        at = gaps.argmax()
        raise InputError(
            f"do not cover the domain [{left:g}, {right:g}]: there are none for "
            f"{gaps[at]:.3g} after x = {x[at]:g}. Add samples or change the domain, "
            "move them with x_scale and x_shift, or give a pulse that has decayed `pad: true`."
        )
