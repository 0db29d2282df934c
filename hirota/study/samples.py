"""Initial data from a file of samples."""

import io
import zipfile
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from hirota.errors import InputError
from hirota.numerics.fourier import resample
from hirota.numerics.grid import Field, Reals, max_norm
from hirota.storage.run import load
from hirota.study.columns import LAYOUT, read_columns
from hirota.study.text import decode, read_bytes

MOST_MEGABYTES, LEAST_SAMPLES = 64, 8


def read_array(data: bytes) -> Field:
    try:
        table = np.load(io.BytesIO(data)).astype(complex, casting="same_kind")
    except (ValueError, TypeError, EOFError, MemoryError, SyntaxError):
        raise InputError("it is damaged, or not an array of numbers. Save it again.") from None
    if table.ndim != 2 or min(table.shape) not in (2, 3):
        raise InputError(
            f"an array of shape {table.shape} does not say where its samples lie. {LAYOUT}"
        )
    return np.asarray(table if table.shape[1] <= 3 else table.T)


def read_run(path: Path) -> Field:
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as file:
            if sum(member.file_size for member in file.infolist()) > MOST_MEGABYTES * 10**6:
                raise InputError(
                    f"unpacked, it is over the limit of {MOST_MEGABYTES} MB. Use fewer samples."
                )
    try:
        run = load(path)
    except InputError:
        raise InputError(
            "it is not a whole hirota run of a known version. Give one, or CSV or .npy."
        ) from None
    return np.column_stack((run.x, run.final))


def read_samples(path: Path) -> tuple[Reals, Field]:
    """x in increasing order, and the values. The file's contents tell its format."""
    data = read_bytes(path, MOST_MEGABYTES)
    try:
        if data.startswith(b"PK\3\4"):
            table = read_run(path)
        else:
            table = (
                read_array(data) if data.startswith(b"\x93NUMPY") else read_columns(decode(data))
            )
        if not (good := np.isfinite(table).all(axis=1)).all():
            raise InputError(
                f"sample {good.argmin() + 1} is NaN or infinite. Fill it in, or remove it."
            )
        if table[:, 0].imag.any() or (table.shape[1] == 3 and table.imag.any()):
            raise InputError(f"a column that must be real holds complex numbers. {LAYOUT}")
        table = np.unique(table, axis=0)
        x = table[:, 0].real
        if (repeated := x[1:][np.diff(x) == 0]).size:
            raise InputError(
                f"x = {repeated[0]:g} has two values. Remove one, or save x with more digits."
            )
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return x, table[:, 1] + 1j * table[:, 2] if table.shape[1] == 3 else table[:, 1]


class Samples:
    """The smooth periodic function through the samples that lie in the domain.

    `jump` is how far the samples themselves are from joining up at the ends.
    """

    def __init__(self, path: Path, domain: tuple[float, float], **options: Any) -> None:
        self.__name__ = path.name
        left, right = domain
        self.length = length = right - left
        x, values = read_samples(path)
        extent = f"{path}: the samples, from x = {x[0]:g} to {x[-1]:g},"
        # How far x may be off because it was printed with few digits.
        slack = min(1e-4 * max(map(abs, domain)), 0.05 * np.diff(x).min(initial=length))
        inside = (left - slack <= x) & (x <= right + slack)
        x, values, ends = x[inside], values[inside], 0.0
        if x.size and x[-1] - x[0] >= length - 2 * slack:
            x, values, ends = x[1:], values[1:], abs(values[0] - values[-1])
        if x.size < LEAST_SAMPLES:
            raise InputError(f"{extent} have fewer than {LEAST_SAMPLES} in the domain. Give more.")
        gaps = np.diff(x, append=x[0] + length)
        # Cropped samples cover the domain even if its ends fall between two of them.
        widest = gaps[:-1].max() * (1.5 if inside.all() else 2.01)
        holes = (gaps > length / 20) & (gaps > 8 * np.maximum(np.roll(gaps, 1), np.roll(gaps, -1)))
        if gaps[-1] > widest or (holes.any() and x.size > 100) or gaps.max() > length / 2:
            at = gaps.argmax()
            raise InputError(
                f"{extent} do not cover the domain [{left:g}, {right:g}]: there are none for "
                f"{gaps[at]:.3g} after x = {x[at]:g}. Add samples, or change the domain."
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
        return np.asarray(self.spline(x) @ np.array([1, 1j]))
