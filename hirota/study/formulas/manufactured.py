"""An exact solution given as a formula: the forcing that it needs, and how smooth it is."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from hirota.numerics.equation import Equation
from hirota.numerics.grid import Field, Reals
from hirota.study.formulas.formula import Formula, derivatives, derived_forcing
from hirota.study.formulas.program import Program

NAMES = ("value", "first derivative in x", "second derivative in x", "third derivative in x")
POINTS = 1024
TIMES = (0, 0.382, 1)  # As shares of the final time.
ROUND_OFF = 1e-9  # Of the equation's largest term.
BREAK = 1e-3  # The least jump that counts, as a share of the derivative's size.
ORDER = 6  # Differences of this order are small wherever a function is smooth.
EDGE = 32  # So many points count as being at an end of the domain.
ZOOMS = 7
ZOOM_POINTS = 64


def _nodes(left: float, right: float, count: int) -> Reals:
    """Off centre in their cells, so as to miss the round numbers where a formula may be 0/0."""
    return left + (right - left) * (np.arange(count) + 0.382) / count


def _size(values: Field) -> Any:
    """The largest finite modulus in each row."""
    return np.abs(values).max(axis=-1, where=np.isfinite(values), initial=0)


def _bumps(values: Field) -> Reals:
    """The size of the high differences, which stand out at a break."""
    return np.asarray(np.nan_to_num(np.abs(np.diff(values, ORDER))))


def _rows(program: Program, t: float, x: Reals) -> Field:
    """One row for each of the program's roots."""
    rows = [np.broadcast_to(values, x.shape) for values in program.evaluate(t, x)]
    return np.array(rows, dtype=complex)


def _highest_derivative(equation: Equation) -> int:
    if equation.sigma:
        return 3
    if equation.rho:
        return 2
    return 1 if equation.alpha else 0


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
        self.equation = equation
        self.domain = domain
        self.times = [share * final_time for share in TIMES]
        self.order = _highest_derivative(equation)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """Whether the formula needs a forcing, and how large that is."""
        forcing = derived_forcing(self.graph, self.roots[0], self.equation)
        program = Program(self.graph, [forcing.total, *forcing.terms])
        x = _nodes(*self.domain, POINTS)
        sizes = _size(np.hstack([_rows(program, t, x) for t in self.times]))
        total = sizes[0]
        largest = sizes[1:].max()
        if total <= ROUND_OFF * largest:
            return ("The exact formula solves the equation with no forcing.",)
        return (
            "The exact formula does not solve the unforced equation, so a forcing was derived: "
            f"max|f| is about {total:.2g}, or {total / largest:.2g} times the equation's "
            "largest term.",
        )

    @property
    def flaws(self) -> dict[str, str]:
        """Those of its text, and any derivative that is not smooth or not periodic."""
        return super().flaws | self._roughness

    @cached_property
    def _roughness(self) -> dict[str, str]:
        x = _nodes(*self.domain, POINTS)
        with np.errstate(all="ignore"):
            samples = np.array([_rows(self._derivatives, t, x) for t in self.times])
            sizes = _size(samples).max(axis=0)
            # A derivative that is all round-off is measured against the function.
            sizes = np.maximum(sizes, sizes[0] / np.ptp(self.domain) ** np.arange(len(NAMES)))
            return self._break(samples, sizes) or self._mismatch_at_ends(sizes)

    @cached_property
    def _derivatives(self) -> Program:
        nodes = derivatives(self.graph, self.roots[0])
        return Program(self.graph, [nodes["u"], nodes["ux"], nodes["uxx"], nodes["uxxx"]])

    def _break(self, samples: Field, sizes: Reals) -> dict[str, str]:
        """The lowest derivative that jumps or is unbounded."""
        for k in range(self.order + 1):
            for t, values in zip(self.times, samples[:, k], strict=True):
                fault = self._fault(k, t, _bumps(values), sizes[k])
                if fault:
                    return {
                        "not_smooth": f"The exact formula is not smooth enough: its {NAMES[k]} "
                        f"{fault} (t = {t:.4g}), and the equation has derivatives up to order "
                        f"{self.order}. No grid will fix that. Use a smoother formula."
                    }
        return {}

    def _fault(self, k: int, t: float, bumps: Reals, size: float) -> str | None:
        """How and where the k-th derivative breaks: inside the domain, or else at an end."""
        edges = np.linspace(*self.domain, POINTS + 1)
        inside = EDGE + bumps[EDGE:-EDGE].argmax()
        at_left_end = bumps[:EDGE].argmax()
        anywhere = bumps.argmax()
        for j in (inside, at_left_end, anywhere):
            if bumps[j] > BREAK * size:
                fault = self._zoom(k, t, edges[j], edges[j + ORDER + 1])
                if fault:
                    return fault
        return None

    def _zoom(self, k: int, t: float, left: float, right: float) -> str | None:
        """Close in on the largest bump. It dies away unless the derivative has a break."""
        largest_bumps = []
        heights = []
        for _ in range(ZOOMS):
            values = _rows(self._derivatives, t, _nodes(left, right, ZOOM_POINTS))[k]
            bumps = _bumps(values)
            largest_bumps.append(bumps.max())
            heights.append(_size(values))
            if largest_bumps[-1] <= max(0.05 * largest_bumps[0], BREAK * heights[0] / 100):
                return None
            edges = np.linspace(left, right, ZOOM_POINTS + 1)
            j = bumps.argmax()
            left = edges[j]
            right = edges[j + ORDER + 1]
        last_digit = 10 ** np.floor(np.log10(1e-6 * np.ptp(self.domain)))
        fault = "is unbounded" if heights[-1] > 1.5 * heights[0] else "jumps"
        return f"{fault} at x = {round(left / last_digit) * last_digit:.6g}"

    def _mismatch_at_ends(self, sizes: Reals) -> dict[str, str]:
        """A higher derivative that does not join up. The run itself judges the value and slope."""
        left, right = self.domain
        margin = 1e-10 * (right - left)
        ends = np.array([left + margin, right - margin])
        differences = [np.diff(_rows(self._derivatives, t, ends)) for t in self.times]
        jumps = _size(np.hstack(differences))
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
