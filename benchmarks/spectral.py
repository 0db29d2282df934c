"""`spectral` beside rkstiff's ETD4, on the paper's soliton on [−60, 60]."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.fft import fft, ifft
from rkstiff.etd4 import ETD4

import hirota
from benchmarks.timing import Result, race
from hirota.audit.subjects import HIROTA, soliton
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, max_norm

POINTS, TARGET = 320, 1e-9
PROBLEM = soliton(half_width=60)


def rkstiff(steps: int, every_level: bool) -> float:
    """The error. It is stepped here because its `evolve` can overshoot T."""
    d, e = Discretization(PROBLEM, steps, POINTS), HIROTA
    assert d.exact is not None
    k = d.grid.wavenumbers
    advection, turning = -3j * e.alpha * k, 1j * e.delta

    def nonlinear(hat: Field) -> Field:
        u = ifft(hat)
        return np.asarray(fft(np.abs(u) ** 2 * (ifft(advection * hat) + turning * u)))

    stepper, hat, error = (
        ETD4(1j * (e.sigma * k**3 - e.rho * k**2), nonlinear),
        fft(d.initial()),
        0.0,
    )
    for n in range(1, steps + 1):
        hat = stepper.step(hat, d.tau)
        if every_level or n == steps:
            error = max(error, max_norm(ifft(hat) - d.exact(d.time(n))))
    return error


def ours(steps: int, every_level: bool) -> float:
    if every_level:
        return hirota.solve(PROBLEM, steps, POINTS, method="spectral").max_error or 0.0
    wave = PROBLEM.exact
    assert wave is not None
    blind = hirota.Problem(HIROTA, PROBLEM.domain, PROBLEM.final_time, initial=partial(wave, 0))
    run = hirota.solve(blind, steps, POINTS, method="spectral")
    return max_norm(run.final - np.asarray(wave(PROBLEM.final_time, run.x)))


def fewest_steps(error: Callable[[int], float]) -> int:
    return next(steps for steps in range(200, 1000, 10) if error(steps) <= TARGET)


def against_rkstiff() -> Iterator[Result]:
    for every_level, when in ((True, "at every level"), (False, "at T only")):
        rivals = [partial(solve, every_level=every_level) for solve in (ours, rkstiff)]
        steps = [fewest_steps(rival) for rival in rivals]
        a, b = race(*map(partial, rivals, steps), rounds=100)
        yield Result(
            f"`spectral`'s time over rkstiff's, to an error of 1e-9 measured {when}",
            a / b,
            f"{1e3 * a:.1f} ms and {1e3 * b:.1f} ms, for {steps[0]} and {steps[1]} steps",
            most=0.7,
        )
