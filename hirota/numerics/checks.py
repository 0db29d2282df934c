"""The signs that a run cannot be trusted. docs/warnings.md explains each threshold."""

from collections.abc import Sequence

import numpy as np

from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, max_norm
from hirota.numerics.invariants import mass
from hirota.numerics.seam import forcing_jump, solution_jumps

# All but the last three are fractions of max|Φ|.
DRIFT = 0.02
ROUGHNESS = 5e-3
CHANGE_IN_A_STEP = 0.5
BETWEEN_NODES = 0.5
ERROR = 0.3
JUMP = 0.01
TAIL_OVER_ERROR = 0.5
SHORTEST_WAVES = 1e-3
MASS_CHANGE = {"zouraris": 0.1, "midpoint": 0.1, "spectral": 1e-3}

MORE_POINTS, MORE_STEPS = "Use more points (a larger nu).", "Use more steps."
FIT = "Use a wider domain, or a wavenumber that fits it."


def drift(levels: Sequence[Field]) -> float:
    """The size of the part of five levels that changes sign at every step."""
    a, b, c, d, e = levels
    return max_norm(a + e - 4 * (b + d) + 6 * c) / 16


def roughness(level: Field) -> float:
    """The same in space, away from the seam: sin⁴(κh/2) times the size of a plane wave."""
    return drift([level[j : level.size - 4 + j] for j in range(5)])


def shortest_waves(level: Field) -> float:
    """The largest Fourier coefficient in the top quarter of the grid's wavenumbers."""
    sizes = np.abs(np.fft.fft(level))
    top = sizes[3 * level.size // 8 : -(-5 * level.size // 8) + 1].max()
    return float(top / sizes.max()) if top else 0.0


class Checks:
    """Gathers at most one warning of each kind. One that only follows from another is left out."""

    def __init__(self, d: Discretization, method: str, initial: Field) -> None:
        self.d, self.method = d, method
        self.warnings: dict[str, str] = {}
        self.size = max_norm(initial)  # The largest max|Φ| so far.
        self.mass = mass(d.grid, initial)
        self.jumps = solution_jumps(d, initial)
        self._periodicity()
        self._between_nodes(initial)
        self._space(0.0, initial)
        self.bad_start = bool(self.warnings)

    def _warn(self, kind: str, t: float, cause: str, mend: str) -> None:
        self.warnings.setdefault(kind, f"At t = {t:.4g}, {cause}. {mend}")

    def _unresolved(self, t: float, cause: str, mend: str) -> None:
        if not self.warnings:
            self._warn("unresolved", t, f"the grid does not resolve the solution: {cause}", mend)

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
            self._unresolved(0.0, "it varies between neighbouring nodes", MORE_POINTS)

    def _space(self, t: float, level: Field) -> None:
        if self.method == "spectral":
            if (share := shortest_waves(level)) > SHORTEST_WAVES:
                cause = f"the shortest waves are {share:.1g} of the largest"
                mend = (
                    "Use more points or, if the data is smooth, more steps." if t else MORE_POINTS
                )
                self._unresolved(t, cause, mend)
        elif roughness(level) > ROUGHNESS * self.size:
            self._unresolved(t, "it has under 12 points to a wavelength", MORE_POINTS)

    def watch(self, n: int, recent: Sequence[Field], error: float) -> None:
        """Look at level n, the last of the recent ones."""
        d, t, level = self.d, self.d.time(n), recent[-1]
        self.size = max(self.size, max_norm(level))
        if d.forced and n < min(32, d.steps):
            return  # A solution that is driven from rest has no size to compare with yet.
        if (
            self.method != "spectral"
            and max_norm(level - recent[-2]) > CHANGE_IN_A_STEP * self.size
        ):
            self.bad_start |= not self.warnings
            self._unresolved(t, "it changes by over half its size in one step", MORE_STEPS)
        three_level = self.method == "zouraris" and len(recent) == 5 and not self.bad_start
        if three_level and (apart := drift(recent)) > DRIFT * self.size:
            self._warn(
                "drift",
                t,
                f"even and odd time levels drift apart, by {apart / self.size:.1%} of the "
                "solution: the three-level scheme's parasitic mode is growing, and a finer grid "
                "only delays it",
                "Use method: midpoint.",
            )
        self._space(t, level)
        both = "Use more points and more steps."
        if error > ERROR * self.size:
            self._unresolved(t, f"the error has reached {error:.2g}", both)
        if (
            not d.forced
            and abs(mass(d.grid, level) - self.mass) > MASS_CHANGE[self.method] * self.mass
        ):
            self._unresolved(
                t, f"the mass has changed by over {MASS_CHANGE[self.method]:.1%}", both
            )

    def finish(self, level: Field, error: float) -> None:
        """Weigh the tail against the error, or against the error to expect of this grid."""
        if not self.d.exact:
            second = max_norm(np.diff(level, 2))
            error = 1e-8 * self.size if self.method == "spectral" else second
        tail = max(jump for _, jump in self.jumps)
        if tail > TAIL_OVER_ERROR * error and "not_periodic" not in self.warnings:
            t = next(t for t, jump in self.jumps if jump > TAIL_OVER_ERROR * error)
            cause = (
                "the data is not quite periodic: the tail that is cut off at the ends of the "
                f"domain leaves a mismatch of {tail:.2g}, which is large enough to limit the error"
            )
            self._warn("tail", t, cause, FIT)
