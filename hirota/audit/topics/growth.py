"""The growth rate of the parasitic mode about a soliton, measured and predicted.

docs/replication.md gives the mode's equation. In the soliton's frame, with lengths in 1/B and
times in 1/σB³, its only parameter is s = |ρ − 3σκ| / σB.
"""

import math
from collections import deque
from collections.abc import Iterator
from functools import cache

import numpy as np
import pandas as pd

from hirota import BrightSoliton, Problem
from hirota.audit.claims import Finding, Row
from hirota.audit.claims import summarise as summarise
from hirota.audit.subjects import HIROTA, levels
from hirota.numerics.accuracy.checks import DRIFT, drift
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, Grid

AMPLITUDES = [n / 10 for n in range(3, 14)]  # B = A for these coefficients.
HORIZON, RESOLVED = 20, 0.3  # In the soliton's own units: a slower growth is not told from none.


@cache
def predicted(s: float) -> float:
    """The largest real part in the spectrum, from Fourier collocation."""
    grid = Grid((-15, 15), 127)
    identity, u = np.eye(grid.points), 1 / np.cosh(grid.x)
    d = np.fft.ifft(1j * grid.wavenumbers * np.fft.fft(identity)).real.T
    w = np.diag(u * u)
    odd, even = d - d @ d @ d - 6 * w @ d, s * (d @ d + 2 * w - identity)
    matrix = np.block([[odd - 12 * w * np.tanh(grid.x), -even], [even - 4 * s * w, odd]])
    return float(rate if (rate := np.linalg.eigvals(matrix).real.max()) > RESOLVED else 0)


@cache
def threshold() -> float:
    """The s above which no fast growth is predicted."""
    low, high = 0.0, 4.0
    while high - low > 2e-3:
        middle = (low + high) / 2
        low, high = (middle, high) if predicted(middle) else (low, middle)
    return round(low, 2)


def measured(amplitude: float, kappa: float) -> float:
    """The slope of log(drift) over its last factor of 20 before the run would warn."""
    wave = BrightSoliton(HIROTA, amplitude=amplitude, wavenumber=kappa)
    unit, half, shortest = amplitude**3, 20 / amplitude, math.hypot(amplitude, kappa)
    fastest = abs(wave.frequency) + abs(wave.velocity) * shortest + unit
    problem = Problem(HIROTA, (-half, half), HORIZON / unit, exact=wave)
    d = Discretization(problem, int(50 * fastest * HORIZON / unit), int(40 * half * shortest))
    recent, history = deque[Field](maxlen=5), []
    for n, level in enumerate(levels(d)):
        recent.append(level)
        if n and n % 10 == 0:
            history.append((d.time(n) * unit, drift(recent) / amplitude))
            if history[-1][1] > DRIFT:
                times, sizes = np.array(history).T
                late = slice(np.flatnonzero(sizes < DRIFT / 20)[-1] + 1, None)
                return float(np.polyfit(times[late], np.log(sizes[late]), 1)[0])
    return 0.0


def measure(part: str) -> Iterator[Row]:
    kappa = float(part)
    for amplitude in AMPLITUDES:
        s = abs(HIROTA.rho - 3 * HIROTA.sigma * kappa) / (HIROTA.sigma * amplitude)
        scaled = round(measured(amplitude, kappa), 2)
        yield {
            "amplitude": amplitude,
            "wavenumber": kappa,
            "s": round(s, 3),
            "growth": scaled * amplitude**3,
            "scaled_growth": scaled,
            "predicted": round(predicted(s), 2),
        }


def judge(table: pd.DataFrame) -> Iterator[Finding]:
    agree = (table["scaled_growth"] > 0) == (table["predicted"] > 0)
    near = (table["s"] - threshold()).abs() <= 0.1
    miss = (table["scaled_growth"] - table["predicted"]).abs()
    yield Finding(
        "The growth rate of the parasitic mode, measured and predicted",
        f"The prediction of whether the mode grows fast is right for {agree.sum()} of {len(table)} "
        f"solitons, and for {agree[near].sum()} of the {near.sum()} whose s is within 0.1 of "
        f"{threshold()}. The rates differ by up to {miss[near].max():.2f} σB³ for those, and by up "
        f"to {miss[~near].max():.2f} σB³ for the others.",
    )
