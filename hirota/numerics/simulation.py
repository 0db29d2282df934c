"""A method's stream of time levels, and all that is measured along it."""

import math
from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np

from hirota.errors import DivergenceError, choice
from hirota.numerics.accuracy.checks import Checks
from hirota.numerics.accuracy.estimate import Estimate
from hirota.numerics.discretization import Discretization, require_finite
from hirota.numerics.grid import Field
from hirota.numerics.invariants import invariants, mass
from hirota.numerics.linear.step import BACKENDS, resolve_backend
from hirota.numerics.methods import PAPERS_SCHEME, as_method
from hirota.numerics.methods.guard import states
from hirota.numerics.methods.method import Method, State
from hirota.numerics.methods.own_invariants import own_invariants
from hirota.numerics.norms import NORMS, distances
from hirota.numerics.problem import Problem

MOST_SAMPLES, MOST_SNAPSHOT_POINTS = 100, 1024


class Simulation:
    """Iterating takes the remaining steps. Memory does not grow with their number."""

    def __init__(
        self,
        problem: Problem,
        steps: int,
        points: int,
        method: str | Method = PAPERS_SCHEME,
        backend: str = "auto",
        check: bool = False,
    ) -> None:
        self.method = as_method(method)
        choice("backend", backend, BACKENDS)
        self.d = d = Discretization(problem, steps, points, backend)
        self.spectral = self.method.space_order is None
        self.backend = "fft" if self.spectral else resolve_backend(backend)
        # A sample or a check costs about as much as a step, so they are kept some steps apart.
        samples = min(d.steps, MOST_SAMPLES, max(10, d.steps // 4))
        self.sampled = {round(i * d.steps / samples) for i in range(samples + 1)}
        self.check_every = 16 if self.spectral else min(32, max(8, d.steps // 25))
        stride = -(-d.grid.points // MOST_SNAPSHOT_POINTS)
        self.kept = slice((d.grid.points - 1) % stride, None, stride)

        self.n = 0
        self.state: State = (d.initial(),)
        self.recent = deque(self.state, maxlen=2)  # Five, if even and odd levels can drift apart.
        self.measured = [[0.0] * len(NORMS)]  # The errors at the latest levels. See `errors`.
        self.history: list[tuple[float, ...]] = []  # t, the mass, the energy and the errors.
        self.own_history: list[list[float]] = []  # The method's own invariants at those times.
        self.snapshots: list[np.ndarray[Any, np.dtype[np.complex64]]] = []
        self.seconds = 0.0  # Of processor time. It is counted where checkpoints are written.
        with np.errstate(all="ignore"):
            self.checks = Checks(d, self.method, self.state[0])
            self.estimate = Estimate(d, self.method) if check and not d.exact else None
            self._sample(self.state[0], self.errors)

    def __iter__(self) -> Iterator[int]:
        d, exact, estimate = self.d, self.d.exact, self.estimate
        errors, grid, time, every = self.errors, d.grid, d.time, self.check_every
        measured = self.measured
        special = {1, *self.sampled, *(estimate.levels if estimate else ())}
        for n, state in enumerate(states(self.method, d, self.n, self.state), self.n + 1):
            self.n, self.state = n, state
            self.recent.append(level := state[0])
            if exact:
                measured.append(errors := distances(grid, exact(time(n)), level))
                if not math.isfinite(sum(errors)):
                    self._diverged()
            if n % every == 0 or n in special:
                self._attend(n, level, errors)
            yield n

    @property
    def errors(self) -> list[float]:
        """The largest so far, in each norm. Taking it at every step would slow a small grid."""
        self.measured[:] = [list(map(max, self.measured[0], *self.measured))]
        return self.measured[0]

    def _attend(self, n: int, level: Field, errors: list[float]) -> None:
        """All that is done at only some of the levels."""
        estimate, last = self.estimate, n == self.d.steps
        if n == 1 and len(self.state) > 1 and not self.spectral:
            self.recent = deque(self.recent, maxlen=5)
        compared = estimate and n in estimate.levels
        if n % self.check_every == 0 or last or compared:
            self._watch(level)
        if estimate and compared:
            self.checks.compare(estimate, n, level)
        if n in self.sampled:
            self._sample(level, errors)
        if last:
            self.checks.finish(level, self.errors[0], errors[0], estimate)

    def _watch(self, level: Field) -> None:
        if not self.d.exact and not math.isfinite(mass(self.d.grid, level)):
            self._diverged()
        self.checks.watch(self.n, self.recent, self.errors[0])
        if self.estimate:  # It keeps pace, so that a signal never waits long for a checkpoint.
            self.estimate.companion.reach(self.n)

    def _sample(self, level: Field, errors: list[float]) -> None:
        d = self.d
        hat = d.transform(level) if self.spectral else None
        self.history.append((d.time(self.n), *invariants(d.equation, d.grid, level, hat), *errors))
        self.own_history.append(own_invariants(self.method, d, self.n, self.state))
        self.snapshots.append(level[self.kept].astype(np.complex64))

    def _diverged(self) -> None:
        d, t = self.d, self.d.time(self.n)
        if d.exact:
            require_finite("the exact solution", d.exact(t), d.grid.x, t)
        fix = "Use more steps" + (" or method: midpoint" if self.recent.maxlen == 5 else "")
        if d.forced:
            fix += ", and make sure that the forcing is finite"
        raise DivergenceError(f"the solution is not finite by t = {t:.4g} (step {self.n}). {fix}.")

    @property
    def lapack_solves(self) -> int:
        return self.d.step.lapack_solves if self.d.has_stepped else 0
