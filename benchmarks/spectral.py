"""`spectral` beside rkstiff's ETD4 and its adaptive ETD35, on a moving soliton, at equal error."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from rkstiff.etd4 import ETD4
from rkstiff.etd35 import ETD35
from rkstiff.solveras import SolverConfig

import hirota
from benchmarks.problems import MOVING, SCHRODINGER
from benchmarks.timing import Result, race
from hirota.numerics.grid import Field, Grid, max_norm
from hirota.numerics.spectral.transform import Transform

TARGET, FINAL_TIME, SPACING = 1e-9, 5, 0.25
COMPILED, MIXED, NUMPY = "our compiled term", "our FFT and NumPy's arithmetic", "NumPy alone"
WAVES = {"α ≠ 0": MOVING, "α = 0": hirota.BrightSoliton(SCHRODINGER, amplitude=0.5, wavenumber=1)}


@dataclass(frozen=True)
class Contest:
    """Each contestant starts from the initial value, and returns its error at T."""

    wave: hirota.BrightSoliton
    points: int

    @cached_property
    def grid(self) -> Grid:
        return Grid((-SPACING * self.points / 2, SPACING * self.points / 2), self.points)

    def error(self, final: Field) -> float:
        return max_norm(final - self.wave(FINAL_TIME, self.grid.x))

    def ours(self, steps: int) -> float:
        initial = partial(self.wave, 0)
        problem = hirota.Problem(self.wave.equation, self.grid.domain, FINAL_TIME, initial=initial)
        run = hirota.solve(problem, steps, self.points, method="spectral", check=False)
        return self.error(run.final)

    def parts(self, term: str) -> tuple[Transform, Field, Callable[[Field], Field]]:
        """The package's transform, linear symbol and nonlinear term, which has three forms."""
        e, k, transform = self.wave.equation, self.grid.wavenumbers, Transform(self.points)
        symbol = e.cubic_symbol(k) if e.alpha else None
        if term == NUMPY:
            transform.kernel = None

        def mixed(hat: Field) -> Field:
            u = transform(hat, True)
            value = u.conj()
            value *= u
            value *= u * (1j * e.delta) if symbol is None else transform(symbol * hat, True)
            return transform(value)

        cubic = partial(transform.cubic, symbol, e.delta)
        return transform, e.linear_symbol(k), mixed if term == MIXED else cubic

    def etd4(self, steps: int, term: str = COMPILED) -> float:
        """It is stepped here because its `evolve` can overshoot T."""
        transform, *terms = self.parts(term)
        stepper, hat = ETD4(*terms), transform(self.wave(0, self.grid.x))
        for _ in range(steps):
            hat = stepper.step(hat, FINAL_TIME / steps)
        return self.error(transform(hat, inverse=True))

    def etd35(self, tolerance: float) -> float:
        transform, linear, nonlinear = self.parts(COMPILED)
        stepper = ETD35(linear, nonlinear, SolverConfig(epsilon=tolerance))
        hat = stepper.evolve(transform(self.wave(0, self.grid.x)), 0, FINAL_TIME, store_data=False)
        return self.error(transform(hat, inverse=True))


def fewest_steps(error: Callable[[int], float]) -> int:
    """The error falls as N⁻⁴, which says where to start looking."""
    start = math.floor(198 * (error(200) / TARGET) ** 0.25)
    while error(start) <= TARGET:
        start -= 3
    return next(steps for steps in range(start, 2 * start) if error(steps) <= TARGET)


def against_rkstiff() -> Iterator[Result]:
    for name, wave in WAVES.items():
        for points, rounds in ((512, 40), (8192, 7)):
            c = Contest(wave, points)
            mine, theirs = fewest_steps(c.ours), fewest_steps(c.etd4)
            tolerance = next(t for t in np.geomspace(1e-6, 1e-11, 41) if c.etd35(t) <= TARGET)
            ours, same, mixed, numpy, adaptive = race(
                partial(c.ours, mine),
                partial(c.etd4, theirs),
                partial(c.etd4, theirs, MIXED),
                partial(c.etd4, theirs, NUMPY),
                partial(c.etd35, tolerance),
                rounds=rounds,
            )
            work = f"`spectral`, {name}, J = {points:,}: time over that of"
            times = f"{1e3 * ours:.1f} ms and {1e3 * same:.1f} ms, for {mine} and {theirs} steps"
            yield Result(f"{work} ETD4 with {COMPILED}", ours / same, times, most=0.85)
            for term, time in ((MIXED, mixed), (NUMPY, numpy)):
                yield Result(f"{work} ETD4 with {term}", ours / time, f"{1e3 * time:.1f} ms")
            yield Result(
                f"{work} ETD35 with {COMPILED}",
                ours / adaptive,
                f"{1e3 * adaptive:.1f} ms, at a tolerance of {tolerance:.1e}",
            )
