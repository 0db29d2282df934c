"""A method's stream of time levels, and all that is measured along it."""

import math
from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np

from hirota.errors import DivergenceError, choice
from hirota.numerics.checks import Checks
from hirota.numerics.discretization import Discretization, require_finite
from hirota.numerics.grid import Field, max_norm
from hirota.numerics.invariants import energy, mass
from hirota.numerics.methods import METHODS, State
from hirota.numerics.problem import Problem
from hirota.numerics.step import BACKENDS, resolve_backend

MOST_SAMPLES, MOST_SNAPSHOT_POINTS = 100, 1024


class Simulation:
    """Iterating takes the remaining steps. Memory does not grow with their number."""

    def __init__(
        self,
        problem: Problem,
        steps: int,
        points: int,
        method: str = "zouraris",
        backend: str = "auto",
    ) -> None:
        self.method = choice("method", method, METHODS)
        choice("backend", backend, BACKENDS)
        self.d = d = Discretization(problem, steps, points, backend)
        self.spectral = method == "spectral"
        self.backend = "fft" if self.spectral else resolve_backend(backend)
        # A sample or a check costs about as much as a step, so they are kept some steps apart.
        samples = min(d.steps, MOST_SAMPLES, max(10, d.steps // 4))
        self.sampled = {round(i * d.steps / samples) for i in range(samples + 1)}
        self.check_every = 16 if self.spectral else min(32, max(8, d.steps // 100))
        stride = -(-d.grid.points // MOST_SNAPSHOT_POINTS)
        self.kept = slice((d.grid.points - 1) % stride, None, stride)

        self.n = 0
        self.state: State = (d.initial(),)
        self.recent = deque(self.state, maxlen=5 if method == "zouraris" else 2)
        self.max_error = self.h1_error = 0.0
        self.history: list[tuple[float, ...]] = []
        self.snapshots: list[np.ndarray[Any, np.dtype[np.complex64]]] = []
        with np.errstate(all="ignore"):
            self.checks = Checks(d, method, self.state[0])
            self._sample(self.state[0], 0.0, 0.0)

    def __iter__(self) -> Iterator[int]:
        d, grid, exact = self.d, self.d.grid, self.d.exact
        error = h1 = math.nan
        for n, state in enumerate(METHODS[self.method](d, self.n, self.state), self.n + 1):
            self.n, self.state = n, state
            self.recent.append(level := state[0])
            if exact:
                difference = exact(d.time(n)) - level
                error, h1 = max_norm(difference), grid.h1_norm(difference)
                if not math.isfinite(h1):
                    self._diverged()
                self.max_error, self.h1_error = max(self.max_error, error), max(self.h1_error, h1)
            if n % self.check_every == 0 or n == d.steps:
                if not math.isfinite(mass(grid, level)):
                    self._diverged()
                self.checks.watch(n, self.recent, self.max_error)
            if n in self.sampled:
                self._sample(level, error, h1)
            if n == d.steps:
                self.checks.finish(level, self.max_error)
            yield n

    def _sample(self, level: Field, error: float, h1: float) -> None:
        d = self.d
        hat = (self.state[1] if self.n else np.fft.fft(level)) if self.spectral else None
        invariants = mass(d.grid, level), energy(d.problem.equation, d.grid, level, hat)
        self.history.append((d.time(self.n), error, h1, *invariants))
        self.snapshots.append(level[self.kept].astype(np.complex64))

    def _diverged(self) -> None:
        d, t = self.d, self.d.time(self.n)
        if d.exact:
            require_finite("the exact solution", d.exact(t), d.grid.x, t)
        mend = "Use more steps" + (" or method: midpoint" if self.method == "zouraris" else "")
        if d.forced:
            mend += ", and make sure that the forcing is finite"
        raise DivergenceError(f"the solution is not finite by t = {t:.4g} (step {self.n}). {mend}.")

    @property
    def lapack_solves(self) -> int:
        return 0 if self.spectral else self.d.step.lapack_solves

    def freeze(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Arrays and plain data from which `thaw` goes on, bit for bit."""
        arrays = {
            name: np.array(getattr(self, name))
            for name in ("state", "recent", "history", "snapshots")
        }
        names = ("n", "max_error", "h1_error", "lapack_solves")
        return arrays, {name: getattr(self, name) for name in names} | {
            name: getattr(self.checks, name) for name in ("warnings", "size", "bad_start")
        }

    def thaw(self, arrays: dict[str, Any], data: dict[str, Any]) -> None:
        self.state, self.snapshots = tuple(arrays["state"]), list(arrays["snapshots"])
        self.recent = deque(arrays["recent"], self.recent.maxlen)
        self.history = list(map(tuple, arrays["history"].tolist()))
        self.n, self.max_error, self.h1_error = data["n"], data["max_error"], data["h1_error"]
        checks = self.checks
        checks.warnings, checks.size, checks.bad_start = (
            data["warnings"],
            data["size"],
            data["bad_start"],
        )
        if not self.spectral:
            self.d.step.lapack_solves = data["lapack_solves"]
