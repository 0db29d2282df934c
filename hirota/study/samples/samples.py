"""Initial data from a file of samples."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from hirota.errors import LARGEST, InputError
from hirota.numerics.grid import Field, Reals, max_norm
from hirota.numerics.spectral.series import resample
from hirota.study.samples.delimited import LEAST_SAMPLES
from hirota.study.samples.noise import noise_in
from hirota.study.samples.pulse import read_pulse

DECAYED = 0.05  # The most that a pulse may have at its ends, as a share of its peak, to be padded.


class Samples:
    """The smooth periodic function through the samples that lie in the domain.

    `jump` is how far the samples themselves are from joining up at the ends.
    """

    @np.errstate(over="ignore", invalid="ignore")
    def __init__(
        self,
        path: Path,
        domain: tuple[float, float],
        *,
        columns: Sequence[str] = (),
        x_scale: float = 1,
        x_shift: float = 0,
        scale: float = 1,
        phase_scale: float = 1,
        pad: bool = False,
    ) -> None:
        self.__name__ = path.name
        pulse, forward = read_pulse(path, columns, phase_scale), int(np.sign(x_scale))
        x, values = (x_scale * pulse.x + x_shift)[::forward], scale * pulse.values[::forward]
        if not max(abs(x).max(), abs(values).max()) <= LARGEST or not np.diff(x).all():
            raise InputError(
                f"{path}: its numbers are over {LARGEST:g}, or its x too close to tell apart. "
                "Check x_scale, x_shift and scale."
            )
        peak, place = abs(values).max(), x[abs(values).argmax()]
        note = (
            f"{path.name}: {pulse.reading}; {x.size:,} samples from x = {x[0]:g} to {x[-1]:g}; "
            f"peak amplitude {peak:.4g} at x = {place:g}"
        )
        extent = f"{path}: the samples, from x = {x[0]:g} to {x[-1]:g},"
        self.support, self.cut = (-np.inf, np.inf), 0.0
        h = np.ptp(x) / max(x.size - 1, 1)
        short = x[0] - 1.5 * h > domain[0] or x[-1] + 1.5 * h < domain[1]
        if pad and short and x.size >= LEAST_SAMPLES:
            self.cut = max_norm(values[[0, -1]])
            if not domain[0] <= place <= domain[1]:
                raise InputError(f"{extent} peak outside the domain. Use x_scale and x_shift.")
            if self.cut > DECAYED * peak:
                raise InputError(
                    f"{extent} end at {self.cut / peak:.0%} of the peak amplitude, so padding "
                    f"would make a jump. Subtract any background, or extend them to {DECAYED:.0%}."
                )
            # With a few zeros on each side, the pulse is one period of a function of its own.
            margin = h * np.arange(1, LEAST_SAMPLES + 1)
            x = np.concatenate((x[0] - margin[::-1], x, x[-1] + margin))
            values, self.support = np.pad(values, margin.size), (x[0], x[-1])
            self._fit(x, values, self.support, extent)
            self.jump = abs(np.diff(self(np.array(domain)))[0])
            note += f"; padded with zeros from an amplitude of {self.cut:.2g}"
        else:
            self._fit(x, values, domain, extent)
        self.notes = (note + ".",)
        self.flaws = {"columns": pulse.doubt} if pulse.doubt else {}

    def _fit(self, x: Reals, values: Field, domain: tuple[float, float], extent: str) -> None:
        """Keep the samples of one period."""
        left, right = domain
        self.length = length = right - left
        # How far x may be off because it was printed with few digits.
        slack = min(1e-4 * max(map(abs, domain)), 0.05 * np.diff(x).min(initial=length))
        inside = (left - slack <= x) & (x <= right + slack)
        x, values, ends = x[inside], values[inside], 0.0
        if x.size and x[-1] - x[0] >= length - 2 * slack:
            x, values, ends = x[1:], values[1:], abs(values[0] - values[-1])
        if x.size < LEAST_SAMPLES:
            raise InputError(
                f"{extent} have fewer than {LEAST_SAMPLES} in the domain. Give more, or move "
                "them with x_scale and x_shift."
            )
        gaps = np.diff(x, append=x[0] + length)
        # Cropped samples cover the domain even if its ends fall between two of them.
        widest = gaps[:-1].max() * (1.5 if inside.all() else 2.01)
        holes = (gaps > length / 20) & (gaps > 8 * np.maximum(np.roll(gaps, 1), np.roll(gaps, -1)))
        if gaps[-1] > widest or (holes.any() and x.size > 100) or gaps.max() > length / 2:
            at = gaps.argmax()
            raise InputError(
                f"{extent} do not cover the domain [{left:g}, {right:g}]: there are none for "
                f"{gaps[at]:.3g} after x = {x[at]:g}. Add samples or change the domain, "
                "move them with x_scale and x_shift, or give a pulse that has decayed `pad: true`."
            )
        even = np.arange(x.size) * (length / x.size)
        start = min(
            (left, left + even[1], float(np.mean(x - even))), key=lambda s: abs(s - x[0]) > slack
        )
        self.even = bool(np.abs(x - start - even).max() <= slack)
        self.x, self.values = start + even if self.even else x, values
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
    def noise(self) -> float:
        """From measurement or rounding. The step down to any padding harms a run as noise does."""
        return max(noise_in(self.x, self.values), self.cut)

    @cached_property
    def spline(self) -> Any:
        """Of degree five. Even samples are first refined, exactly, by their Fourier series."""
        from scipy.interpolate import make_interp_spline

        x, values = self.x, self.values
        if self.even and x.size < 2**16:
            values = resample(values, x.size * min(16, 2**17 // x.size))
            x = x[-1] + self.length * np.arange(1 - values.size, 1) / values.size
        parts = np.append(values, values[0]).view(float).reshape(-1, 2)
        return make_interp_spline(np.append(x, x[0] + self.length), parts, k=5, bc_type="periodic")

    def __call__(self, x: Reals) -> Field:
        inside = (self.support[0] < x) & (x < self.support[1])
        return np.where(inside, self.spline(x) @ np.array([1, 1j]), 0)
