"""Formulas as numbers, as functions of t and x, and as manufactured solutions."""

import cmath
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, fields
from typing import Any

import numpy as np

from hirota.errors import InputError
from hirota.numerics.equation import Equation
from hirota.numerics.grid import Reals
from hirota.study.formulas.expression import CONSTANTS, FUNCTION_NAMES, RULES, Graph
from hirota.study.formulas.syntax import folded
from hirota.study.text import TYPOGRAPHY, excerpt

FORCING = "ut - i*rho*uxx + sigma*uxxx + re(u*conj(u))*(3*alpha*ux - i*delta*u)"
TAKEN = {"t", "x", *CONSTANTS, *FUNCTION_NAMES, *(field.name for field in fields(Equation))}


def constant_name(name: str, others: Collection[str]) -> str:
    """The name, if a formula can use it and it means nothing else there."""
    if folded(name) in TAKEN or folded(name) in map(folded, others):
        raise InputError(f"{excerpt(name)} already has a meaning in formulas. Rename it.")
    if not re.fullmatch(r"[^\W\d_]\w{0,63}", folded(name)):
        raise InputError(
            f"a formula cannot use the name {excerpt(name)}. Start with a letter, go on with "
            "letters, digits and '_', and spell out π, ρ, α, σ and δ."
        )
    return name


def _nodes(graph: Graph, constants: Mapping[str, float]) -> dict[str, int]:
    return {folded(name): graph.constant(value) for name, value in constants.items()}


def number(text: str, constants: Mapping[str, float] = {}) -> float:
    """A real number, written as 1e-3, 1.0D-3, 0,5, 1/8 or 2*pi."""
    text = text.translate(TYPOGRAPHY).strip()
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+", text):
        raise InputError(
            f"the comma in {text!r} may mark decimals or thousands. Use a point, or none."
        )
    if re.fullmatch(r"[+-]?\d+,\d+([eEdD][+-]?\d+)?", text):
        text = text.replace(",", ".")
    if re.fullmatch(r"[+-]?\.?(nan|inf|infinity)|", text, re.IGNORECASE):
        raise InputError(f"{text!r} is not a finite number. Give one.")
    graph = Graph()
    value = graph.values[graph.read(text, _nodes(graph, constants))]
    if not cmath.isfinite(value) or value.imag:
        raise InputError(f"{excerpt(text)} is not a finite real number. Give one.")
    return float(value)


class Program:
    """Computes some nodes of a graph. What depends on x alone is computed once for each array x."""

    def __init__(self, graph: Graph, roots: Sequence[int]) -> None:
        self.graph, self.roots = graph, roots
        order = [node for node in graph.needed(*roots) if graph.nodes[node][1]]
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

    def evaluate(self, t: float, x: Reals) -> list[Any]:
        graph = self.graph
        if self.cached.get(graph.x) is not x:
            self.cached = self._run(self.still, graph.values | {graph.x: x}) | {graph.x: x}
        values = self._run(self.moving, self.cached | {graph.t: np.float64(t)})
        return [values[root] for root in self.roots]

    def _run(self, order: list[int], values: dict[int, Any]) -> dict[int, Any]:
        with np.errstate(all="ignore"):
            for node in order:
                name, operands = self.graph.nodes[node]
                values[node] = RULES[name][0](*(values[operand] for operand in operands))
                for operand in operands:
                    if self.last_use[operand] == node and operand not in self.roots:
                        values.pop(operand, None)
        return values


def derivatives(graph: Graph, root: int) -> dict[str, int]:
    """The nodes of u, ux, uxx, uxxx and ut."""
    nodes = {"u": root}
    for name in ("ux", "uxx", "uxxx"):
        nodes[name] = graph.derivative(nodes[name[:-1]], graph.x)
    return nodes | {"ut": graph.derivative(root, graph.t)}


class Formula(Program):
    """A function of (t, x)."""

    def __init__(
        self,
        text: str,
        equation: Equation,
        constants: Mapping[str, float] = {},
        *,
        forcing: bool = False,
        timeless: bool = False,
    ) -> None:
        """With `forcing`, it is the f for which the text is the exact solution."""
        graph = Graph()
        variables = {"x": graph.x} | ({} if timeless else {"t": graph.t})
        coefficients = _nodes(graph, asdict(equation))
        root = graph.read(text, variables | coefficients | _nodes(graph, constants))
        if not all(map(cmath.isfinite, graph.values.values())):
            raise InputError(
                f"a number in {excerpt(text)} is infinite or too large. Make it finite."
            )
        if forcing:
            root = graph.read(FORCING, coefficients | derivatives(graph, root))
        super().__init__(graph, [root])
        given = "".join(f", {name} = {value!r}" for name, value in constants.items())
        self.__name__ = f"derived from {text}{given}" if forcing else text + given
        self.forcing = forcing

    @property
    def flaws(self) -> dict[str, str]:
        """A derived forcing leaves it to the exact solution to report their common text."""
        doubts = [] if self.forcing else self.graph.doubts
        return {"formula": " ".join(dict.fromkeys(doubts))} if doubts else {}

    def __call__(self, t: float, x: Reals) -> Any:
        return self.evaluate(t, x)[0]


class InitialFormula:
    """A function of x alone."""

    def __init__(self, text: str, equation: Equation, constants: Mapping[str, float] = {}) -> None:
        self.formula = Formula(text, equation, constants, timeless=True)
        self.__name__, self.flaws = self.formula.__name__, self.formula.flaws

    def __call__(self, x: Reals) -> Any:
        return self.formula(0.0, x)
