"""Trigonometric interpolation between even grids on one period."""

import numpy as np

from hirota.numerics.grid import Field


def resample(values: Field, points: int) -> Field:
    """The Fourier series of the values at another number of nodes. Both grids end at one node."""
    size = values.size
    hat = np.fft.fft(np.roll(values, 1), norm="forward")
    modes = (np.arange(size) + size // 2) % size - size // 2
    folded = np.zeros(points, dtype=complex)
    if size % 2 == 0:  # The shortest wave is a cosine: half of it goes each way.
        hat[size // 2] /= 2
        folded[size // 2 % points] = hat[size // 2]
    np.add.at(folded, modes % points, hat)
    return np.roll(np.fft.ifft(folded, norm="forward"), -1)
