"""An exact solution given as a formula: the forcing that it needs, and how smooth it is."""

from collections.abc import Mapping
from dataclasses import astuple
from functools import cached_property
from typing import Any

import numpy as np

from hirota.numerics.equation import Equation
from hirota.numerics.grid import Reals
from hirota.study.formulas.formula import Formula, Program, derivatives

NAMES = ("value", "first derivative in x", "second derivative in x", "third derivative in x")
POINTS, TIMES = 1024, (0, 0.382, 1)
ROUND_OFF = 1e-9  # Of the equation's largest term.
BREAK = 1e-3  # The least jump that counts, as a share of the derivative's size.
ORDER, ZOOMS = 6, 7  # Differences of this order are small wherever a function is smooth.


def _nodes(left: float, right: float, count: int) -> Reals:
    """Off centre in their cells, so as to miss the round numbers where a formula may be 0/0."""
    return left + (right - left) * (np.arange(count) + 0.382) / count


def _size(values: Any) -> Any:
    """The largest finite modulus in each row."""
    return np.abs(values).max(axis=-1, where=np.isfinite(values), initial=0)


class ExactFormula(Formula):
    """Its notes and flaws are worked out when they are first asked for."""

    def __init__(
        self,
        text: str,
        equation: Equation,
        constants: Mapping[str, float],
        domain: tuple[float, float],
        final_time: float,
    ) -> None:
        super().__init__(text, equation, constants)
        self.equation, self.domain = equation, domain
        self.times = [share * final_time for share in TIMES]
        self.order = 3 if equation.sigma else 2 if equation.rho else 1 if equation.alpha else 0

    @cached_property
    def _program(self) -> Program:
        return Program(self.graph, list(derivatives(self.graph, self.roots[0]).values()))

    def _derivatives(self, t: float, x: Reals) -> Any:
        """The rows u, ux, uxx, uxxx and ut."""
        return np.array(np.broadcast_arrays(x, *self._program.evaluate(t, x))[1:], dtype=complex)

    @cached_property
    def _survey(self) -> tuple[tuple[str, ...], dict[str, str]]:
        """Both at once, so that a large study does not hold on to the samples."""
        x = _nodes(*self.domain, POINTS)
        with np.errstate(all="ignore"):
            samples = np.array([self._derivatives(t, x) for t in self.times])
            sizes = _size(samples).max(axis=0)[:4]
            # A derivative that is all round-off is measured against the function.
            sizes = np.maximum(sizes, sizes[0] / np.ptp(self.domain) ** np.arange(4))
            return (self._forcing(samples),), self._break(samples, sizes) or self._seam(sizes)

    @property
    def notes(self) -> tuple[str, ...]:
        return self._survey[0]

    @property
    def flaws(self) -> dict[str, str]:
        return super().flaws | self._survey[1]

    def _forcing(self, samples: Any) -> str:
        rho, alpha, sigma, delta = astuple(self.equation)
        u, ux, uxx, uxxx, ut = np.hstack(samples)
        w = abs(u) ** 2
        terms = [ut, -1j * rho * uxx, sigma * uxxx, 3 * alpha * w * ux, -1j * delta * w * u]
        forcing, largest = _size(sum(terms)), _size(np.array(terms)).max()
        if forcing <= ROUND_OFF * largest:
            return "The exact formula solves the equation with no forcing."
        return (
            "The exact formula does not solve the unforced equation, so a forcing was derived: "
            f"max|f| is about {forcing:.2g}, or {forcing / largest:.2g} times the equation's "
            "largest term."
        )

    def _break(self, samples: Any, sizes: Reals) -> dict[str, str]:
        """The lowest derivative that jumps or is unbounded, inside the domain or else at an end."""
        edges = np.linspace(*self.domain, POINTS + 1)
        for k in range(self.order + 1):
            for t, values in zip(self.times, samples[:, k], strict=True):
                bumps = np.nan_to_num(abs(np.diff(values, ORDER)))
                for j in (32 + bumps[32:-32].argmax(), bumps[:32].argmax(), bumps.argmax()):
                    window = edges[j], edges[j + ORDER + 1]
                    if bumps[j] > BREAK * sizes[k] and (fault := self._zoom(k, t, *window)):
                        return {
                            "not_smooth": f"The exact formula is not smooth enough: its {NAMES[k]} "
                            f"{fault} (t = {t:.4g}), and the equation has derivatives up to order "
                            f"{self.order}. No grid will fix that. Use a smoother formula."
                        }
        return {}

    def _zoom(self, k: int, t: float, left: float, right: float) -> str | None:
        """Close in on the largest difference. It dies away unless the derivative has a break."""
        bumps, heights = [], []
        for _ in range(ZOOMS):
            values = self._derivatives(t, _nodes(left, right, 64))[k]
            differences = np.nan_to_num(abs(np.diff(values, ORDER)))
            bumps.append(differences.max())
            heights.append(_size(values))
            if bumps[-1] <= max(0.05 * bumps[0], BREAK * heights[0] / 100):
                return None
            j = differences.argmax()
            left, right = np.linspace(left, right, 65)[[j, j + ORDER + 1]]
        unit = 10 ** np.floor(np.log10(1e-6 * np.ptp(self.domain)))
        fault = "is unbounded" if heights[-1] > 1.5 * heights[0] else "jumps"
        return f"{fault} at x = {round(left / unit) * unit:.6g}"

    def _seam(self, sizes: Reals) -> dict[str, str]:
        """A higher derivative that does not join up. The run itself judges the value and slope."""
        left, right = self.domain
        ends = np.array([left, right]) + 1e-10 * (right - left) * np.array([1, -1])
        jumps = _size(np.hstack([np.diff(self._derivatives(t, ends)[:4]) for t in self.times]))
        shares = jumps / sizes
        for k in range(2, self.order + 1):
            # The cut-off tail of a pulse leaves jumps of a like size in every derivative.
            if shares[k] > max(BREAK, shares[:2].max() / BREAK):
                return {
                    "not_periodic": f"The exact formula is not periodic enough: its {NAMES[k]} "
                    f"differs by {jumps[k]:.3g} between the ends x = {left:g} and x = {right:g}, "
                    f"and the equation has derivatives up to order {self.order}. No grid will fix "
                    "that. Use a periodic formula, such as one made of sines and cosines."
                }
        return {}
