"""A run's warnings: its error is measured, and signs name the cause. See docs/warnings.md."""

from collections.abc import Sequence
from functools import cached_property

from hirota.numerics.accuracy import signs
from hirota.numerics.accuracy.estimate import Estimate, EstimatedError
from hirota.numerics.accuracy.kinds import Kind, in_doubt
from hirota.numerics.accuracy.periodicity import forcing_jump, solution_jumps
from hirota.numerics.accuracy.signs import OFF_GRID, at_the_ends, drift
from hirota.numerics.description import flaws
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, max_norm
from hirota.numerics.methods.method import Method
from hirota.numerics.refinement import Refined

# Shares of the solution's size, max|Φ|.
SMALL_ERROR = 0.04  # An estimate above that warns, and so does a measured error with a sign.
MEASURED_ERROR = 0.1  # A measured error above that warns by itself.
LOST = 0.3  # And above that, at once.
DRIFT = 0.02
CHANGE_IN_A_STEP = 0.5
BETWEEN_NODES = 0.5
JUMP = 0.01
AT_THE_ENDS = 0.01
# The roughness, and the points to a wavelength that it stands for.
SECOND_ORDER_ROUGHNESS = (5e-3, 12)
HIGHER_ORDER_ROUGHNESS = (2e-2, 8)
# Other ratios.
TAIL_OVER_ERROR = 0.5
SHORTEST_WAVES = 1e-3  # Of the largest Fourier coefficient. It names the cause of a large error.
ROUGH = 5e-3  # The same share, at which the error is in doubt.

MORE = {
    Refined.POINTS: "Use more points.",
    Refined.STEPS: "Use more steps.",
    Refined.BOTH: "Use more points and more steps.",
}
FIT = "Use a wider domain, or a wavenumber that fits it."
TWO_LEVELS = "Use method: midpoint."


class Checks:
    """Gathers at most one warning of each kind. One that only follows from another is left out.

    Where the error will be known, a sign of a coarse grid is held back until the error is large.
    In a `cross_checked` run it is held to the end, since the method itself may be at fault.
    """

    def __init__(
        self, d: Discretization, method: Method, initial: Field, cross_checked: bool = False
    ) -> None:
        self.d = d
        self.space_order = method.space_order
        self.cross_checked = cross_checked
        self.warnings = flaws(d.problem)
        self.sign = ""  # The message of the first sign of a coarse grid.
        self.latest = initial  # The last level that was looked at.
        self.size = max_norm(initial)  # The largest max|Φ| so far.
        self.shortest_share = 0.0  # The largest share of the shortest waves so far.
        self.shortest_time = 0.0  # When they had it.
        self.ends = self._clear_ends(initial)
        self.reached: float | None = None  # When the pulse reached them.
        self.jumps = solution_jumps(d, initial)
        if not self.doubted:
            self._periodicity()
        if signs.varies_between_nodes(d, initial, self.space_order is None, BETWEEN_NODES):
            self._unresolved(0.0, "it varies between neighbouring nodes", Refined.POINTS)
            if not d.exact:  # An independent run can miss the same wave.
                self._give_sign()
        self._space(0.0, initial)
        self.bad_start = self.suspect

    @property
    def doubted(self) -> bool:
        return in_doubt(self.warnings)

    @property
    def suspect(self) -> bool:
        """Whether there is already something to explain a large error."""
        return self.doubted or bool(self.sign)

    def _clear_ends(self, initial: Field) -> float | None:
        """The size at the ends of a pulse that starts far from them, and is not driven there."""
        d = self.d
        if d.exact or at_the_ends(initial, 16) >= AT_THE_ENDS * self.size:
            return None
        for load in map(d.forcing, (0.5, OFF_GRID * d.steps)):
            if load is not None and at_the_ends(load) > AT_THE_ENDS * max_norm(load):
                return None
        return at_the_ends(initial)

    def _warn(self, kind: Kind, t: float, cause: str, fix: str) -> None:
        self.warnings.setdefault(kind, f"At t = {t:.4g}, {cause}. {fix}")

    def _unresolved(self, t: float, cause: str, lacking: Refined) -> None:
        if self.suspect:
            return
        self.sign = unresolved(t, cause, lacking)
        if not self.d.exact and not self.cross_checked:
            self._give_sign()

    def _give_sign(self) -> None:
        if self.sign:
            self.warnings.setdefault(Kind.UNRESOLVED, self.sign)

    def _periodicity(self) -> None:
        d = self.d
        size = max(self.size, max_norm(d.exact(d.time(d.steps) / 2))) if d.exact else self.size
        for t, jump in self.jumps:
            if jump > JUMP * size:
                cause = f"the data is not periodic on the domain: its ends differ by {jump:.2g}"
                self._warn(Kind.NOT_PERIODIC, t, cause, FIT)
        for n in (0.5, OFF_GRID * d.steps, d.steps - 0.5):
            if not d.exact and forcing_jump(d, n) > JUMP:
                cause = "the forcing is not periodic on the domain"
                self._warn(Kind.NOT_PERIODIC, d.time(n), cause, FIT)

    def _space(self, t: float, level: Field) -> None:
        if self.space_order is None:
            share = signs.shortest_waves(self.d.transform(level))
            if share >= self.shortest_share:
                self.shortest_share = share
                self.shortest_time = t
            return
        most, points = HIGHER_ORDER_ROUGHNESS if self.space_order > 2 else SECOND_ORDER_ROUGHNESS
        if signs.roughness(level) > most * self.size:
            self._unresolved(t, f"it has under {points} points to a wavelength", Refined.POINTS)

    def watch(self, n: int, recent: Sequence[Field], error: float) -> None:
        """Look at level n, the last of the recent ones. `error` is the largest measured so far."""
        d = self.d
        t = d.time(n)
        level = recent[-1]
        self.latest = level
        self.size = max(self.size, max_norm(level))
        if d.forced and n < min(32, d.steps):
            return  # A solution that is driven from rest has no size to compare with yet.
        if self.space_order and max_norm(level - recent[-2]) > CHANGE_IN_A_STEP * self.size:
            self.bad_start |= not self.suspect
            self._unresolved(t, "it changes by over half its size in one step", Refined.STEPS)
        if len(recent) == 5 and not self.bad_start and Kind.DRIFT not in self.warnings:
            self._drift(t, drift(recent))
        self._space(t, level)
        if error > LOST * self.size:
            self._unresolved(t, f"the error has reached {error:.2g}", Refined.BOTH)
        if error > SMALL_ERROR * self.size and not self.cross_checked:
            self._give_sign()
        if self.ends is not None and self.reached is None:
            noticeable = max(AT_THE_ENDS * self.size, 10 * self.ends)
            self.reached = t if at_the_ends(level) > noticeable else None

    def _drift(self, t: float, apart: float) -> None:
        if apart > DRIFT * self.size:
            cause = (
                f"even and odd time levels drift apart, by {apart / self.size:.1%} of the "
                "solution: the three-level scheme's parasitic mode is growing, and a finer grid "
                "only delays it"
            )
            self._warn(Kind.DRIFT, t, cause, TWO_LEVELS)

    def size_of(self, level: Field) -> float:
        """A pulse may spread, and a forced solution may pass through zero."""
        return max(max_norm(level), self.size / 10)

    def limit(self, level: Field) -> float:
        """The error of this level that still counts as small."""
        return SMALL_ERROR * self.size_of(level)

    def compare(self, estimate: Estimate, n: int, level: Field) -> None:
        """Have the estimate look at level n."""
        estimate.compare(n, level, self.size, self.limit(level), self.shortest_share > ROUGH)

    def exceeds(self, share: float, level: Field, largest: float, last: float) -> bool:
        """Whether the largest measured error, or the last, is over this share of the size."""
        return largest > share * self.size or last > share * self.size_of(level)

    def finish_measured(self, level: Field, largest: float, last: float) -> None:
        """Judge a run with an exact solution by its largest error and its last."""
        if self.exceeds(MEASURED_ERROR, level, largest, last):
            self._forcing()
            self._spectrum()
            end = self.d.problem.final_time
            self._unresolved(end, f"the error has reached {largest:.2g}", Refined.BOTH)
        if self.exceeds(SMALL_ERROR, level, largest, last):
            self._give_sign()
        self._tail(largest)

    def finish_estimated(self, level: Field, estimate: EstimatedError | None) -> None:
        """Judge a run with no exact solution by the estimate of its error, if there is one."""
        wrong = self.shortest_share > ROUGH
        if estimate:
            wrong = not estimate.error <= self.limit(level)
        if wrong or not (estimate and estimate.independent):
            self._forcing()
            if wrong:
                self._spectrum()
            self._give_sign()
        if estimate and wrong:
            cause = estimate.in_words(self.size_of(level))
            self._warn(Kind.INACCURATE, self.d.problem.final_time, cause, self._fix(estimate))
        if self.reached is not None and not self.doubted:  # Or else it may be the error that did.
            cause = (
                "the pulse has reached the ends of the domain. From here on it meets its own "
                "periodic copy, and is no longer the solution on the whole line"
            )
            self._warn(Kind.WRAPS, self.reached, cause, "If that is not meant, use a wider domain.")

    @cached_property
    def forcing_missed_at(self) -> float | None:
        """Of a run that has ended: a time at which its levels miss the forcing, if there is one."""
        return signs.varies_between_levels(self.d, self.limit(self.latest))

    def _forcing(self) -> None:
        t = None if self.suspect else self.forcing_missed_at
        if t is not None:
            cause = "the steps do not resolve the forcing: it varies between the time levels"
            self._warn(Kind.UNRESOLVED, t, cause, MORE[Refined.STEPS])

    def _spectrum(self) -> None:
        if self.shortest_share > SHORTEST_WAVES:
            t = self.shortest_time
            cause = f"the shortest waves are {self.shortest_share:.1g} of the largest"
            self._unresolved(t, cause, Refined.BOTH if t else Refined.POINTS)

    def _fix(self, estimate: EstimatedError) -> str:
        if Kind.DRIFT in self.warnings:
            return TWO_LEVELS
        if Kind.NOT_PERIODIC in self.warnings:
            return FIT
        if self.space_order is None and self.shortest_share < SHORTEST_WAVES / 10:
            return MORE[Refined.STEPS]
        return MORE[estimate.lacking]

    def _tail(self, error: float) -> None:
        tail = max(jump for _, jump in self.jumps)
        rough = self.warnings.keys() & {Kind.NOT_PERIODIC, Kind.NOT_SMOOTH}
        if tail > TAIL_OVER_ERROR * error and not rough:
            t = next(t for t, jump in self.jumps if jump > TAIL_OVER_ERROR * error)
            cause = (
                "the data is not quite periodic: the tail that is cut off at the ends of the "
                f"domain leaves a mismatch of {tail:.2g}, which is large enough to limit the error"
            )
            self._warn(Kind.TAIL, t, cause, FIT)


def unresolved(t: float, cause: str, lacking: Refined) -> str:
    """The message of an `unresolved` warning."""
    return f"At t = {t:.4g}, the grid does not resolve the solution: {cause}. {MORE[lacking]}"
