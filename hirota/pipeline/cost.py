"""Estimates of a run's time and memory, from rates that `python -m benchmarks` measures."""

from dataclasses import dataclass

from hirota.numerics.exact.elliptic import EllipticWave
from hirota.numerics.exact.plane import PlaneWave
from hirota.numerics.exact.soliton import BrightSoliton
from hirota.numerics.problem import Problem
from hirota.study.formula import Formula

# Microseconds a step, nanoseconds a point and step, and bytes a point.
RATES = {
    ("zouraris", "compiled"): (18, 17, 350),
    ("midpoint", "compiled"): (22, 29, 350),
    ("zouraris", "lapack"): (70, 220, 650),
    ("midpoint", "lapack"): (100, 420, 650),
    ("spectral", "fft"): (70, 160, 650),
}
CACHED_POINTS, START_SECONDS, START_MEGABYTES = 100_000, 0.3, 100


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def data_nanoseconds(function: object) -> float:
    """What the exact solution or the forcing costs at each point and step."""
    if isinstance(function, Formula):
        return 4 * len(function.moving)
    if function is None or isinstance(function, PlaneWave):
        return 0
    if isinstance(function, BrightSoliton):
        return 8 if function.velocity else 0
    return 200 if isinstance(function, EllipticWave) else 100


def estimate(problem: Problem, steps: int, points: int, method: str, backend: str) -> Cost:
    """`backend` is the one that will do the work, so not "auto"."""
    per_step, per_point, size = RATES[method, "fft" if method == "spectral" else backend]
    data = data_nanoseconds(problem.exact) + data_nanoseconds(problem.forcing)
    slowdown = 1 if points <= CACHED_POINTS else 2
    step = 1e-6 * (per_step + data / 3) + 1e-9 * points * (per_point + data) * slowdown
    return Cost(START_SECONDS + steps * step, START_MEGABYTES + 1e-6 * size * points)
