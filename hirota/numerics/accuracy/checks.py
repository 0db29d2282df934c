"""A run's warnings: its error is measured, and signs name the cause. See docs/warnings.md."""

import math
from collections.abc import Sequence

import numpy as np

from hirota.numerics.accuracy.estimate import Estimate
from hirota.numerics.accuracy.periodicity import forcing_jump, solution_jumps
from hirota.numerics.description import flaws
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, fourth_difference, max_norm
from hirota.numerics.methods.method import Method

# Shares of the solution's size, max|Φ|.
ESTIMATED_ERROR, MEASURED_ERROR, LOST = 0.04, 0.1, 0.3
DRIFT = 0.02
ROUGHNESS = 5e-3
CHANGE_IN_A_STEP = 0.5
BETWEEN_NODES = 0.5
JUMP = AT_THE_ENDS = 0.01
# Other ratios.
TAIL_OVER_ERROR = 0.5
SHORTEST_WAVES = 1e-3  # Of the largest Fourier coefficient. It names the cause of a large error.
ROUGH = 5e-3  # The same share, at which the error is in doubt.

MORE = {
    "points": "Use more points.",
    "steps": "Use more steps.",
    "both": "Use more points and more steps.",
}
FIT = "Use a wider domain, or a wavenumber that fits it."
TWO_LEVELS = "Use method: midpoint."
# These kinds do not put the run's numbers in doubt: they say that another problem may be meant.
ADVISORY = frozenset({"tail", "wraps", "formula", "columns", "round_off"})


def drift(levels: Sequence[Field]) -> float:
    """The size of the part of five levels that changes sign at every step."""
    return max_norm(fourth_difference(*levels)) / 16


def roughness(level: Field) -> float:
    """The same in space, away from the seam: sin⁴(κh/2) times the size of a plane wave."""
    return drift([level[j : level.size - 4 + j] for j in range(5)])


def shortest_waves(hat: Field) -> float:
    """The largest Fourier coefficient in the top quarter of the grid's wavenumbers."""
    sizes = np.abs(hat)
    top = sizes[3 * hat.size // 8 : -(-5 * hat.size // 8) + 1].max()
    return float(top / sizes.max()) if top else 0.0


def at_the_ends(level: Field, parts: int = 100) -> float:
    """max|Φ| over the first and the last of so many parts of the domain."""
    width = level.size // parts + 1
    return max_norm(np.concatenate((level[:width], level[-width:])))


class Checks:
    """Gathers at most one warning of each kind. One that only follows from another is left out."""

    def __init__(self, d: Discretization, method: Method, initial: Field) -> None:
        self.d, self.spectral = d, method.space_order is None
        self.warnings = flaws(d.problem)
        self.size = max_norm(initial)  # The largest max|Φ| so far.
        self.shortest = [0.0, 0.0]  # The largest share of the shortest waves so far, and its time.
        self.ends = self._clear_ends(initial)
        self.reached: float | None = None  # When the pulse reached them.
        self.jumps = solution_jumps(d, initial)
        if not self.doubted:
            self._periodicity()
        self._between_nodes(initial)
        self._space(0.0, initial)
        self.bad_start = self.doubted

    @property
    def doubted(self) -> bool:
        return not ADVISORY.issuperset(self.warnings)

    def _clear_ends(self, initial: Field) -> float | None:
        """The size at the ends of a pulse that starts far from them, and is not driven there."""
        d = self.d
        if d.exact or at_the_ends(initial, 16) >= AT_THE_ENDS * self.size:
            return None
        for load in map(d.forcing, (0.5, 0.382 * d.steps)):
            if load is not None and at_the_ends(load) > AT_THE_ENDS * max_norm(load):
                return None
        return at_the_ends(initial)

    def _warn(self, kind: str, t: float, cause: str, fix: str) -> None:
        self.warnings.setdefault(kind, f"At t = {t:.4g}, {cause}. {fix}")

    def _unresolved(self, t: float, cause: str, fix: str) -> None:
        if not self.doubted:
            self._warn("unresolved", t, f"the grid does not resolve the solution: {cause}", fix)

    def _periodicity(self) -> None:
        d = self.d
        size = max(self.size, max_norm(d.exact(d.time(d.steps) / 2))) if d.exact else self.size
        for t, jump in self.jumps:
            if jump > JUMP * size:
                cause = f"the data is not periodic on the domain: its ends differ by {jump:.2g}"
                self._warn("not_periodic", t, cause, FIT)
        for n in (0.5, 0.382 * d.steps, d.steps - 0.5):
            if not d.exact and forcing_jump(d, n) > JUMP:
                self._warn(
                    "not_periodic", d.time(n), "the forcing is not periodic on the domain", FIT
                )

    def _between_nodes(self, initial: Field) -> None:
        """A wave that is too short for the grid can look smooth at the nodes."""
        part = 0.382  # Of a cell, and irrational enough not to meet the wave again.
        between = self.d.initial(back=part)[1:]
        miss = max_norm(between - (initial[1:] - part * np.diff(initial)))
        if miss > BETWEEN_NODES * max(self.size, max_norm(between)):
            self._unresolved(0.0, "it varies between neighbouring nodes", MORE["points"])

    def _space(self, t: float, level: Field) -> None:
        if self.spectral:
            self.shortest = max(self.shortest, [shortest_waves(self.d.transform(level)), t])
        elif roughness(level) > ROUGHNESS * self.size:
            self._unresolved(t, "it has under 12 points to a wavelength", MORE["points"])

    def watch(self, n: int, recent: Sequence[Field], error: float) -> None:
        """Look at level n, the last of the recent ones."""
        d, t, level = self.d, self.d.time(n), recent[-1]
        self.size = max(self.size, max_norm(level))
        if d.forced and n < min(32, d.steps):
            return  # A solution that is driven from rest has no size to compare with yet.
        if not self.spectral and max_norm(level - recent[-2]) > CHANGE_IN_A_STEP * self.size:
            self.bad_start |= not self.doubted
            self._unresolved(t, "it changes by over half its size in one step", MORE["steps"])
        three_level = len(recent) == 5 and not self.bad_start and "drift" not in self.warnings
        if three_level and (apart := drift(recent)) > DRIFT * self.size:
            self._warn(
                "drift",
                t,
                f"even and odd time levels drift apart, by {apart / self.size:.1%} of the "
                "solution: the three-level scheme's parasitic mode is growing, and a finer grid "
                "only delays it",
                TWO_LEVELS,
            )
        self._space(t, level)
        if error > LOST * self.size:
            self._unresolved(t, f"the error has reached {error:.2g}", MORE["both"])
        watched = self.ends is not None and self.reached is None
        if watched and at_the_ends(level) > max(AT_THE_ENDS * self.size, 10 * (self.ends or 0)):
            self.reached = t

    def _size_of(self, level: Field) -> float:
        """A pulse may spread, and a forced solution may pass through zero."""
        return max(max_norm(level), self.size / 10)

    def compare(self, estimate: Estimate, n: int, level: Field) -> None:
        estimate.compare(n, level, self.size, self.limit(level), self.shortest[0] > ROUGH)

    def limit(self, level: Field) -> float:
        """The estimated error above which this level is inaccurate."""
        return ESTIMATED_ERROR * self._size_of(level)

    def finish(self, level: Field, largest: float, last: float, estimate: Estimate | None) -> None:
        """Judge the run by its largest and last error, or else by their estimate."""
        t, size = self.d.time(self.d.steps), self._size_of(level)
        if self.d.exact:
            wrong = largest > MEASURED_ERROR * self.size or last > MEASURED_ERROR * size
        elif estimate:
            wrong = not estimate.error <= self.limit(level)
        else:
            wrong = self.shortest[0] > ROUGH
        if wrong and self.shortest[0] > SHORTEST_WAVES:
            share, when = self.shortest
            cause = f"the shortest waves are {share:.1g} of the largest"
            self._unresolved(when, cause, MORE["both" if when else "points"])
        if self.d.exact:
            if wrong:
                self._unresolved(t, f"the error has reached {largest:.2g}", MORE["both"])
            self._tail(largest)
        elif estimate and wrong:
            cause = (
                f"a second run puts the error at about {estimate.error:.2g}, which is "
                f"{estimate.error / (size or 1):.0%} of the solution's size"
                + ", or more"
                * estimate.saturated
            )
            if estimate.error == math.inf:
                cause = "the error is unknown, because the second runs that estimate it diverge"
            self._warn("inaccurate", t, cause, self._fix(estimate))
        if self.reached is not None and not self.doubted:  # Or else it may be the error that did.
            cause = (
                "the pulse has reached the ends of the domain. From here on it meets its own "
                "periodic copy, and is no longer the solution on the whole line"
            )
            self._warn("wraps", self.reached, cause, "If that is not meant, use a wider domain.")

    def _fix(self, estimate: Estimate) -> str:
        if "drift" in self.warnings:
            return TWO_LEVELS
        if "not_periodic" in self.warnings:
            return FIT
        if self.spectral and self.shortest[0] < SHORTEST_WAVES / 10:
            return MORE["steps"]
        return MORE[estimate.lacking or "both"]

    def _tail(self, error: float) -> None:
        tail = max(jump for _, jump in self.jumps)
        rough = self.warnings.keys() & {"not_periodic", "not_smooth"}
        if tail > TAIL_OVER_ERROR * error and not rough:
            t = next(t for t, jump in self.jumps if jump > TAIL_OVER_ERROR * error)
            cause = (
                "the data is not quite periodic: the tail that is cut off at the ends of the "
                f"domain leaves a mismatch of {tail:.2g}, which is large enough to limit the error"
            )
            self._warn("tail", t, cause, FIT)
