"""Formulas as numbers, as functions of t and x, and as manufactured solutions."""

import cmath
import re
from dataclasses import asdict
from typing import Any

import numpy as np

from hirota.errors import InputError
from hirota.numerics.equation import Equation
from hirota.numerics.grid import Reals
from hirota.study.expression import RULES, Graph
from hirota.study.text import excerpt, plain

FORCING = "ut - i*rho*uxx + sigma*uxxx + re(u*conj(u))*(3*alpha*ux - i*delta*u)"


def number(text: str) -> float:
    """A real number, written as 1e-3, 1.0D-3, 0,5, 1/8 or 2*pi."""
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+", text := plain(text)):
        raise InputError(
            f"the comma in {text!r} may mark decimals or thousands. Use a point, or none."
        )
    if re.fullmatch(r"[+-]?\d+,\d+([eE][+-]?\d+)?", text):
        text = text.replace(",", ".")
    if re.fullmatch(r"[+-]?\.?(nan|inf|infinity)|", text, re.IGNORECASE):
        raise InputError(f"{text!r} is not a finite number. Give one.")
    graph = Graph()
    value = graph.values[graph.read(text, {})]
    if not cmath.isfinite(value) or value.imag:
        raise InputError(f"{excerpt(text)} is not a finite real number. Give one.")
    return float(value)


class Formula:
    """A function of (t, x). What depends on x alone is computed once for each array x."""

    def __init__(
        self, text: str, equation: Equation, *, forcing: bool = False, timeless: bool = False
    ) -> None:
        """With `forcing`, it is the f for which the text is the exact solution."""
        self.graph = graph = Graph()
        names = {name: graph.constant(value) for name, value in asdict(equation).items()}
        root = graph.read(text, {"x": graph.x} | ({} if timeless else {"t": graph.t}) | names)
        if not all(map(cmath.isfinite, graph.values.values())):
            raise InputError(
                f"a number in {excerpt(text)} is infinite or too large. Make it finite."
            )
        if forcing:
            names |= {"u": root, "ut": graph.derivative(root, graph.t)}
            for name in ("ux", "uxx", "uxxx"):
                names[name] = graph.derivative(names[name[:-1]], graph.x)
            root = graph.read(FORCING, names)
        self.__name__ = f"derived from {text}" if forcing else text
        self.root = root

        order = [node for node in graph.needed(root) if graph.nodes[node][1]]
        moving = {graph.t}
        for node in order:
            if not moving.isdisjoint(graph.nodes[node][1]):
                moving.add(node)
        self.still = [node for node in order if node not in moving]
        self.moving = [node for node in order if node in moving]
        self.last_use = {
            operand: node for node in self.still + self.moving for operand in graph.nodes[node][1]
        }
        self.cached: dict[int, Any] = {}

    def __call__(self, t: float, x: Reals) -> Any:
        graph = self.graph
        if self.cached.get(graph.x) is not x:
            self.cached = self._run(self.still, graph.values | {graph.x: x}) | {graph.x: x}
        return self._run(self.moving, self.cached | {graph.t: np.float64(t)})[self.root]

    def _run(self, order: list[int], values: dict[int, Any]) -> dict[int, Any]:
        with np.errstate(all="ignore"):
            for node in order:
                name, operands = self.graph.nodes[node]
                values[node] = RULES[name][0](*(values[operand] for operand in operands))
                for operand in operands:
                    if self.last_use[operand] == node:
                        values.pop(operand, None)
        return values


class InitialFormula:
    """A function of x alone."""

    def __init__(self, text: str, equation: Equation) -> None:
        self.__name__, self.formula = text, Formula(text, equation, timeless=True)

    def __call__(self, x: Reals) -> Any:
        return self.formula(0.0, x)
