"""The check of a run of a user's method, which may solve another equation than it should.

Its own coarser runs would show only whether it converges, and not to what. So its error is its
distance from an independent solution, and where that is large, probes look for the cause.
"""

import math
from contextlib import suppress

import numpy as np

from hirota.numerics.accuracy.checks import MEASURED_ERROR, SHORTEST_WAVES, SMALL_ERROR, Checks
from hirota.numerics.accuracy.estimate import (
    LEAST_POINTS,
    LEAST_STEPS,
    Companion,
    Estimate,
    EstimatedError,
    distance,
)
from hirota.numerics.accuracy.independent import Levels, distances_from_independent
from hirota.numerics.accuracy.kinds import Kind
from hirota.numerics.accuracy.probes.probe import NotTakenError, contained
from hirota.numerics.accuracy.probes.report import Report
from hirota.numerics.accuracy.signs import varies_between_levels
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, Reals
from hirota.numerics.methods.method import Method
from hirota.numerics.refinement import Refined
from hirota.numerics.spectral.series import resample

MOST_LEVELS = 16
MOST_KEPT_POINTS = 1024
# A method converges to something else if it is so many times farther from the solution than from
# its own coarser runs, and at least that share of the solution's size away.
FARTHER = 5
LEAST_DISTANCE = 1e-4

SEE_VERIFY = "`hirota check` and `hirota.verify` list every test of it."
UNVERIFIED = (
    "The run could not be checked against an independent solution, because spectral runs do not "
    "converge: the data may be rough, or the problem unstable. The estimated error comes from the "
    "method itself, so it would miss a slip. Check the method on smooth data, over a short time."
)


class CrossCheck:
    """Keeps a few of the run's levels, and judges the run once it has ended."""

    def __init__(self, d: Discretization, method: Method, checks: Checks) -> None:
        self.d = d
        self.method = method
        self.checks = checks
        stride = 2 * math.ceil(d.steps / MOST_LEVELS / 2)  # A coarser run shares the even levels.
        self.levels = range(stride, d.steps, stride)
        self.kept: list[Field] = []
        self.lacking = Refined.BOTH

    def keep(self, level: Field) -> None:
        """The next of the `levels`."""
        large = level.size > MOST_KEPT_POINTS
        self.kept.append(resample(level, MOST_KEPT_POINTS) if large else level)

    def finish_measured(self, level: Field, largest: float, last: float, thorough: bool) -> None:
        """With an exact solution, the method is examined if it is `thorough`, or about to warn."""
        share = SMALL_ERROR if self.checks.sign else MEASURED_ERROR
        if thorough or self.checks.exceeds(share, level, largest, last):
            run = self._run(level)
            self._examine(run, distances_from_independent(self.d, run), thorough)
        if Kind.INCONSISTENT not in self.checks.warnings:
            self.checks.finish_measured(level, largest, last)

    def finish_estimated(self, level: Field, thorough: bool) -> EstimatedError:
        """The same with no exact solution, where the distance is the estimate of the error."""
        run = self._run(level)
        distances = distances_from_independent(self.d, run)
        if thorough or not distances or distances[self.d.steps] > self.checks.limit(level):
            self._examine(run, distances, thorough)
        if distances:
            history = [(self.d.time(n), apart) for n, apart in distances.items()]
            estimate = EstimatedError(history[-1][1], history, self.lacking, independent=True)
        else:
            estimate = self._own_estimate(run)
        if Kind.INCONSISTENT not in self.checks.warnings:
            self.checks.finish_estimated(level, estimate)
        if not distances:
            self.checks.warnings[Kind.UNVERIFIED] = UNVERIFIED
        return estimate

    def inconsistency(self) -> str:
        """For a run that has diverged: the message, if the probes find the method inconsistent."""
        fault = Report(self.method, self.d.problem).inconsistency
        return self._inconsistent(fault) if fault else ""

    def _inconsistent(self, fault: str) -> str:
        return f"The method {self.method.name} does not solve this problem: {fault}. {SEE_VERIFY}"

    def _run(self, final: Field) -> Levels:
        """A run that went on from an earlier release's checkpoint lacks its first levels."""
        levels = self.levels if len(self.kept) == len(self.levels) else ()
        return dict(zip(levels, self.kept, strict=False)) | {self.d.steps: final}

    def _examine(self, run: Levels, distances: dict[int, float] | None, thorough: bool) -> None:
        """Warn if the method is inconsistent. A `thorough` examination also tests its orders."""
        report = Report(self.method, self.d.problem)
        name = self.method.name
        fault = report.inconsistency
        if not fault and distances and self._converges_elsewhere(run, distances):
            fault = (
                f"it converges to something {max(distances.values()):.2g} away from an independent "
                "solution, though small problems show no wrong term"
            )
        if fault:
            self.checks.warnings[Kind.INCONSISTENT] = self._inconsistent(fault)
        elif thorough and report.lost_order:
            message = f"The method {name} misses its order on small problems: {report.lost_order}."
            self.checks.warnings[Kind.ORDER] = f"{message} {SEE_VERIFY}"

    def _converges_elsewhere(self, run: Levels, distances: dict[int, float]) -> bool:
        """Whether neither fewer points nor fewer steps change the run by nearly its error.

        That must hold from the time that the error shows. Later on, two coarse runs may both have
        damped what should have grown.
        """
        d = self.d
        size = self.checks.size
        shared = {n: level for n, level in run.items() if n % 2 == 0}
        errors = np.maximum.accumulate([distances[n] for n in shared])
        shown = errors > LEAST_DISTANCE * size
        coarse = d.steps < LEAST_STEPS or d.grid.points < LEAST_POINTS
        if coarse or self.checks.suspect or not shown.any():
            return False
        order = self.method.space_order
        if order:
            points = d.grid.points // 2
            in_space = self._changes(shared, 1, points)
            self._note_lacking(in_space[-1] / (2**order - 1) / errors[-1])
            if not (FARTHER * in_space < errors)[shown].all():
                return False
        else:
            points = d.grid.points
            if self.checks.shortest_share > min(SHORTEST_WAVES, errors[-1] / size / 100):
                return False
        in_time = self._changes(shared, 2, points)
        if not (FARTHER * in_time < errors)[shown].all():
            return False
        return varies_between_levels(d, errors[-1] / FARTHER) is None

    def _changes(self, run: Levels, stretch: int, points: int) -> Reals:
        """The largest distance from a coarser run up to each level, or NaN if it cannot be made."""
        with suppress(NotTakenError), contained():
            other = Companion(self.d, self.method, stretch, points)
            changes = [distance(level, other.reach(n)) for n, level in run.items()]
            return np.asarray(np.maximum.accumulate(changes))
        return np.full(len(run), math.nan)

    def _note_lacking(self, share: float) -> None:
        """From the share of the error that is due to h."""
        if share < 0.25:
            self.lacking = Refined.STEPS
        elif 0.7 < share < 1.4:
            self.lacking = Refined.POINTS

    def _own_estimate(self, run: Levels) -> EstimatedError:
        """As for a built-in method."""
        with suppress(NotTakenError), contained():
            estimate = Estimate(self.d, self.method)
            for n, level in run.items():
                if n % estimate.companion.stretch == 0:
                    self.checks.compare(estimate, n, level)
            return estimate.result()
        return EstimatedError(math.inf, [(self.d.problem.final_time, math.inf)])
