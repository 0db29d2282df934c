"""Estimates of a run's time and memory, from rates that `python -m benchmarks` measures."""

from dataclasses import dataclass

from hirota.numerics.exact.elliptic import EllipticWave
from hirota.numerics.exact.plane import PlaneWave
from hirota.numerics.exact.soliton import BrightSoliton
from hirota.numerics.method import Method
from hirota.numerics.problem import Problem
from hirota.study.formula import Formula

# A method's own `cost` is that with the compiled step.
LAPACK_SLOWDOWN = 4, 14  # Of its part for each step, and of its part for each point.
BYTES_A_POINT = {"compiled": 350, "lapack": 650, "fft": 650}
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


def estimate(problem: Problem, steps: int, points: int, method: Method, backend: str) -> Cost:
    """`backend` is the one that will do the work, so not "auto"."""
    backend = backend if method.space_order else "fft"
    (per_step, per_point), size = method.cost, BYTES_A_POINT[backend]
    if backend == "lapack":
        per_step, per_point = per_step * LAPACK_SLOWDOWN[0], per_point * LAPACK_SLOWDOWN[1]
    data = data_nanoseconds(problem.exact) + data_nanoseconds(problem.forcing)
    slowdown = 1 if points <= CACHED_POINTS else 2
    step = 1e-6 * (per_step + data / 3) + 1e-9 * points * (per_point + data) * slowdown
    return Cost(START_SECONDS + steps * step, START_MEGABYTES + 1e-6 * size * points)
