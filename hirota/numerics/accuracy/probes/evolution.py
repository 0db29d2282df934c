"""A method over a whole, short evolution: its order in τ, its limit, and whether it resumes.

A slip in what is carried from step to step shows only here, once the solution has changed.
"""

import math
from itertools import pairwise

import numpy as np

from hirota.numerics.accuracy.probes.finding import Finding, Verdict
from hirota.numerics.accuracy.probes.orders import judge_order
from hirota.numerics.accuracy.probes.probe import (
    NotTakenError,
    Subject,
    contained,
    levels,
    time_limit,
)
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, Reals, max_norm
from hirota.numerics.methods import REFERENCE_METHOD
from hirota.numerics.methods.guard import resuming_error
from hirota.numerics.problem import Problem
from hirota.numerics.spectral.series import resample

POINTS = 16  # So few that an explicit method is stable with steps long enough to have an error.
STEPS = (8, 16, 32, 64, 128, 256)
MOST_RESCALING = 100  # Of the size of the user's data.
# As shares of the data's size:
NEGLIGIBLE = 1e-10
LEAST_DISTANCE = 1e-4  # From the true solution, for a limit to be called wrong.


class Evolution:
    """Data that the linear and the nonlinear terms change by a similar, moderate amount."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        linear = subject.linear_rate(3)
        cubic = subject.cubic_rate(3, subject.size)
        scale = math.sqrt(linear / cubic) if linear and cubic else 1.0
        self.size = subject.size * min(max(scale, 1 / MOST_RESCALING), MOST_RESCALING)
        rate = linear + subject.cubic_rate(3, self.size)
        self.duration = 1 / rate if rate else subject.problem.final_time

    def problem(self, forced: bool) -> Problem:
        return self.subject.probe(self.duration, self._initial, self._forcing if forced else None)

    def _initial(self, x: Reals) -> Field:
        wave = np.exp(1j * self.subject.angle(x))
        return np.asarray(self.size * (0.6 + 0.3 * wave + 0.2j / wave**2))

    def _forcing(self, t: float, x: Reals) -> Field:
        angle = self.subject.angle(x)
        shape = np.exp(2j * t / self.duration) * (0.3 + 0.3 * np.cos(angle - 1))
        return np.asarray(self.size / self.duration * shape)

    def _final(self, forced: bool, steps: int, points: int) -> Field:
        return levels(self.subject.method, self.problem(forced), steps, points)[-1]

    def time_order(self, forced: bool) -> Finding:
        """From the method's own runs on one grid, so that its error in h drops out."""
        finals: list[Field] = []
        changes: list[float] = []
        obstacle = "unstable on the probes"
        for steps in STEPS:
            try:
                finals.append(self._final(forced, steps, POINTS))
            except NotTakenError as error:
                obstacle = str(error)
                finals = []
            distances = [max_norm(b - a) / self.size for a, b in pairwise(finals)]
            changes = [distance if distance > NEGLIGIBLE else 0.0 for distance in distances]
            if 0.0 in changes:
                break
        where = "in τ, with f" if forced else "in τ"
        order = self.subject.method.time_order
        return judge_order(where, order, [changes] if changes else [], obstacle)

    def limit(self) -> Finding:
        """A right method is no farther from `spectral` than from its own coarser runs."""
        check = "limit"
        expected = "the solution"
        forced = self.subject.forced
        true = levels(REFERENCE_METHOD, self.problem(forced), 64, 4 * POINTS)[-1]
        obstacle = ""
        for steps in (64, 512):  # An explicit method may need the larger number.
            try:
                run = self._final(forced, steps, 4 * POINTS)
                fewer_steps = self._final(forced, steps // 2, 2 * POINTS)
                fewer_points = self._final(forced, steps, 2 * POINTS)
            except NotTakenError as error:
                obstacle = str(error)
                continue
            in_time = max_norm(fewer_steps - fewer_points)
            in_space = max_norm(run - resample(fewer_points, run.size))
            own_error = (in_time + in_space) / self.size
            distance = max_norm(run - true) / self.size
            if distance > max(3 * own_error, LEAST_DISTANCE):
                found = f"{100 * distance:.3g} % off"
                fault = f"converges to something {found} the solution of a small problem"
                return Finding(check, expected, found, Verdict.FAILED, fault, inconsistent=True)
            if own_error < 0.03:
                return Finding(check, expected, expected, Verdict.PASSED)
            obstacle = "the runs do not settle"
        return Finding(check, expected, obstacle, Verdict.NOT_TESTED)

    def resuming(self) -> Finding:
        """Whether a run that goes on from a state that it yielded gives the same levels."""
        check = "resuming"
        expected = "the same levels"
        d = Discretization(self.problem(self.subject.forced), 32, POINTS)
        try:
            with contained(), time_limit():
                error = resuming_error(self.subject.method, d, 8) / self.size
        except NotTakenError as obstacle:
            return Finding(check, expected, str(obstacle), Verdict.NOT_TESTED)
        if math.isnan(error):
            return Finding(check, expected, "unstable on the probes", Verdict.NOT_TESTED)
        if error < NEGLIGIBLE:
            return Finding(check, expected, expected, Verdict.PASSED)
        found = "an exception" if error == math.inf else f"levels {error:.0e} apart"
        fault = "does not go on rightly from `start` and the state that it yields"
        return Finding(check, expected, found, Verdict.FAILED, fault)
