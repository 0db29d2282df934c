"""Estimates of a run's time and memory, from rates that `python -m benchmarks` measures."""

from dataclasses import dataclass

from hirota.numerics.exact.collision import TwoSoliton
from hirota.numerics.exact.wave import Wave
from hirota.numerics.kernel import compiled
from hirota.numerics.methods.method import Method
from hirota.numerics.problem import Problem
from hirota.numerics.spectral.transform import quick
from hirota.study.formulas.formula import Formula

# A method's own `cost` is that with the compiled code, and with a built-in exact solution.
LAPACK_SLOWDOWN = 7, 17  # Of its part for each step, and of its part for each point.
NUMPY_FFT_SLOWDOWN = 3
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
    if isinstance(function, Wave):
        return 5 if isinstance(function, TwoSoliton) else 0
    return 0 if function is None else 100


def estimate(problem: Problem, steps: int, points: int, method: Method, backend: str) -> Cost:
    """`backend` is the one that will do the work, so not "auto"."""
    backend = backend if method.space_order else "fft"
    (per_step, per_point), size = method.cost, BYTES_A_POINT[backend]
    if backend == "lapack":
        per_step, per_point = per_step * LAPACK_SLOWDOWN[0], per_point * LAPACK_SLOWDOWN[1]
    if backend == "fft" and not (compiled.kernel and quick(points)):
        per_step, per_point = per_step * NUMPY_FFT_SLOWDOWN, per_point * NUMPY_FFT_SLOWDOWN
    data = data_nanoseconds(problem.exact) + data_nanoseconds(problem.forcing)
    slowdown = 1 if points <= CACHED_POINTS else 2
    step = 1e-6 * (per_step + data / 3) + 1e-9 * points * (per_point + data) * slowdown
    return Cost(START_SECONDS + steps * step, START_MEGABYTES + 1e-6 * size * points)
