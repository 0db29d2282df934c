"""Making a small problem, and running a method on it.

A probe keeps the user's coefficients and domain, since a method may be written for those alone.
Its data is a few long waves, and its number of points is a power of two.
"""

import signal
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace

import numpy as np

from hirota.errors import InputError
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, Reals, max_norm
from hirota.numerics.methods.guard import states
from hirota.numerics.methods.method import Method
from hirota.numerics.problem import Function, Problem, Profile

MOST_SECONDS = 3  # Of processor time, for one run.
BLOWN_UP = 100  # Times the initial value's size.


class NotTakenError(Exception):
    """The method cannot take a probe. The message says why, for the report."""


@dataclass(frozen=True)
class Subject:
    """A method, and what its probes take over from the user's problem."""

    method: Method
    problem: Problem
    size: float  # Of the initial value, or 1 if that is zero or unknown.
    forced: bool

    @classmethod
    def of(cls, method: Method, problem: Problem) -> "Subject":
        d = Discretization(problem, 1, 1024)
        size = 0.0
        with suppress(InputError):  # Data such as sin(x)/x may be finite on the user's grids alone.
            size = max_norm(d.initial())
        return cls(method, problem, size or 1.0, d.forced)

    def wavenumber(self, waves: float) -> float:
        """That of so many waves in the domain."""
        left, right = self.problem.domain
        return 2 * np.pi * waves / (right - left)

    def angle(self, x: Reals) -> Reals:
        """From 0 to 2π across the domain."""
        return self.wavenumber(1) * (x - self.problem.domain[0])

    def linear_rate(self, waves: float) -> float:
        """How fast the linear terms turn so many waves, at most, in radians per unit of time."""
        equation = self.problem.equation
        k = self.wavenumber(waves)
        return abs(equation.rho) * k**2 + abs(equation.sigma) * k**3

    def cubic_rate(self, waves: float, size: float) -> float:
        """The same for the nonlinear terms, in a solution of this size."""
        equation = self.problem.equation
        return size**2 * (abs(equation.delta) + 3 * abs(equation.alpha) * self.wavenumber(waves))

    def probe(self, final_time: float, initial: Profile, forcing: Function | None) -> Problem:
        """The user's problem with other data. It has a forcing, if only 0, when theirs has one."""
        if forcing is None and self.forced:
            forcing = _no_forcing
        return replace(
            self.problem, final_time=final_time, exact=None, initial=initial, forcing=forcing
        )


def _no_forcing(t: float, x: Reals) -> float:
    return 0.0


def levels(method: Method, problem: Problem, steps: int, points: int) -> list[Field]:
    """The solution at every time level. It raises `NotTakenError` if the method breaks down."""
    d = Discretization(problem, steps, points)
    found = [d.initial()]
    with contained(), time_limit():
        found += [state[0] for state in states(method, d, 0, (found[0],))]
    size = max_norm(found[0]) or np.inf
    if not max_norm(found[-1]) < BLOWN_UP * size:
        raise NotTakenError("unstable on the probes")
    return found


def in_single_precision(level: Field) -> bool:
    """Whether a method has rounded this level to single precision."""
    return bool(level.any() and (level == level.astype(np.complex64)).all())


@contextmanager
def contained() -> Iterator[None]:
    """Run a user's method on a grid that they did not choose, where it may fail in any way."""
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            yield
    except InputError as error:
        raise NotTakenError(str(error)) from None


@contextmanager
def time_limit() -> Iterator[None]:
    """Stop an iteration that never converges. That needs the main thread, and Unix's timers."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or not hasattr(signal, "setitimer"):
        yield
        return

    def interrupt(*_: object) -> None:
        raise InputError(f"a probe takes over {MOST_SECONDS} s")

    previous = signal.signal(signal.SIGVTALRM, interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, MOST_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
