"""The package's Fourier transform beside NumPy's, at lengths of every kind."""

import statistics
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from benchmarks.timing import Result, race
from hirota.numerics.spectral.transform import Transform, quick

POWERS = (3**12, 5**8, 7**7, 11**5, 13**5)
LARGE = (*POWERS, 2 * 3**11, 2 * 5**8, 2 * 13**5, 2**16, 2**20, 2**22, 10**5, 10**6, 3 * 10**6)


def repeat(function: Callable[[], object], calls: int) -> None:
    """A short transform is too quick to time alone."""
    for _ in range(calls):
        function()


def over_numpy(points: int) -> float:
    """Our time over NumPy's, for a transform and an inverse one. Each has made its tables."""
    v = np.random.default_rng(points).normal(size=2 * points).view(complex)
    transform = Transform(points)

    def ours() -> object:
        return transform(transform(v), inverse=True)

    def numpys() -> object:
        return np.fft.ifft(np.fft.fft(v))

    calls = 1 + 1000 // points
    rounds = 9 if points < 50_000 else 3
    mine, theirs = race(partial(repeat, ours, calls), partial(repeat, numpys, calls), rounds=rounds)
    return mine / theirs


def worst(which: str, lengths: Sequence[int], most: float | None) -> Result:
    """The largest ratio among those lengths."""
    ratios = {points: over_numpy(points) for points in lengths}
    slowest = max(ratios, key=ratios.__getitem__)
    median = statistics.median(ratios.values())
    source = f"J = {slowest:,}; the median of {len(lengths):,} lengths is {median:.2f}"
    return Result(
        f"our transform over NumPy's, at worst: {which}", ratios[slowest], source, most=most
    )


def transforms() -> Iterator[Result]:
    """The lengths that the kernel takes, and some that it leaves to NumPy."""
    ordinary = [points for points in range(5, 20_001) if quick(points)]
    left_to_numpy = [points for points in range(5, 301) if not quick(points)]
    yield worst("every J up to 20,000 that the C code takes", ordinary, most=1)
    yield worst("larger ones, up to 2²²", LARGE, most=1)
    yield worst("every J up to 300 that it leaves to NumPy", left_to_numpy, most=None)
