"""Expressions as a graph of operations, with their symbolic derivatives.

Equal subexpressions are one node, so a third derivative stays within a fixed multiple of the
formula's size, however deeply that is nested.
"""

import ast
import difflib
import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from hirota.errors import InputError, suggest
from hirota.study.formulas import ambiguity, syntax
from hirota.study.text import excerpt


def power(u: Any, v: Any) -> Any:
    """A negative base gives the complex principal value, unless the exponent is whole."""
    return u**v if isinstance(v, float) and v.is_integer() else np.emath.power(u, v)


# How to compute w = name(u, v), and its derivative.
Rule = tuple[Callable[..., Any], str]
OPERATORS: dict[str, Rule] = {
    "Add": (np.add, "du + dv"),
    "Sub": (np.subtract, "du - dv"),
    "Mult": (np.multiply, "du*v + u*dv"),
    "Div": (np.divide, "(du - w*dv)/v"),
    "Pow": (power, "v*du*u^(v - 1) + dv*w*log(u)"),
}
FUNCTIONS: dict[str, Rule] = {
    "exp": (np.exp, "du*w"),
    "log": (np.emath.log, "du/u"),
    "sqrt": (np.emath.sqrt, "du/(2*w)"),
    "sin": (np.sin, "du*cos(u)"),
    "cos": (np.cos, "-du*sin(u)"),
    "tan": (np.tan, "du*(1 + w*w)"),
    "atan": (np.arctan, "du/(1 + u*u)"),
    "sinh": (np.sinh, "du*cosh(u)"),
    "cosh": (np.cosh, "du*sinh(u)"),
    "tanh": (np.tanh, "du*(1 - w*w)"),
    "sech": (lambda u: 1 / np.cosh(u), "-du*w*tanh(u)"),
    "abs": (np.abs, "re(conj(u)*du)/w"),
    "conj": (np.conj, "conj(du)"),
    "re": (np.real, "re(du)"),
    "im": (np.imag, "im(du)"),
}
RULES = OPERATORS | FUNCTIONS
ALIASES = {"ln": "log", "arctan": "atan", "real": "re", "imag": "im", "conjugate": "conj"}
FUNCTION_NAMES = frozenset({*FUNCTIONS, *ALIASES})
CONSTANTS = {"pi": math.pi, "e": math.e, "i": 1j}
OTHER_IMAGINARY_UNITS = ("j", "im")  # The engineer's and Julia's.
# Real functions that a suggestion would turn into a different one.
UNSUPPORTED = {"sec", "csc", "cot", "csch", "coth", "sn", "cn", "dn", "sgn", *dir(math), *dir(np)}


def _operator(op: ast.operator) -> str:
    return type(op).__name__.replace("MatMult", "Mult")


def _function(word: str) -> str:
    if (name := ALIASES.get(word.lower(), word.lower())) in FUNCTIONS:
        return name
    if len(name) > 2 and name not in UNSUPPORTED:
        fix = suggest(word, FUNCTIONS)
    else:
        fix = f"Write it with {', '.join(FUNCTIONS)}, or define a number under `constants:`."
    raise InputError(f"unknown function {excerpt(word)}. {fix}")


class Graph:
    """Nodes are numbered so that each comes after its operands."""

    def __init__(self) -> None:
        self.nodes: list[tuple[str, tuple[int, ...]]] = []
        self.values: dict[int, Any] = {}  # Of the nodes that are constants.
        self.known: dict[tuple[str, tuple[int, ...]], int] = {}
        self.doubts: list[str] = []  # About formulas that could have been meant another way.
        self.t, self.x = self._add("t"), self._add("x")
        self.zero, self.one = self.constant(0), self.constant(1)
        self.slopes = {self.t: {self.t: self.one}, self.x: {self.x: self.one}}

    def _add(self, name: str, *operands: int) -> int:
        node = self.known.setdefault((name, operands), len(self.nodes))
        if node == len(self.nodes):
            self.nodes.append((name, operands))
        return node

    def constant(self, number: complex) -> int:
        value = np.complex128(number) if number.imag else np.float64(number.real + 0.0)
        self.values[node := self._add(str(value))] = value
        return node

    def apply(self, name: str, *operands: int) -> int:
        """The node for an operation, after doing the arithmetic that needs no t or x."""
        if all(operand in self.values for operand in operands):
            with np.errstate(all="ignore"):
                return self.constant(RULES[name][0](*(self.values[node] for node in operands)))
        u, v, zero, one = operands[0], operands[-1], self.zero, self.one
        if (name == "Mult" and zero in operands) or (name, u) == ("Div", zero):
            return zero
        if (name, u) in (("Add", zero), ("Mult", one)):
            return v
        if (name, v) in (("Add", zero), ("Sub", zero), ("Mult", one), ("Div", one), ("Pow", one)):
            return u
        if (name, v) == ("Pow", zero):
            return one
        if name == "Pow" and self.nodes[u][0] == "abs" and self.values.get(v) in (2, 4, 6, 8):
            # |z|² is smooth where z = 0, though |z| is not.
            return self.read("re(z*conj(z))^(v/2)", {"z": self.nodes[u][1][0], "v": v})
        return self._add(name, *operands)

    def read(self, text: str, names: Mapping[str, int]) -> int:
        """The node for a formula in these names, the constants and the functions."""

        def build(tree: ast.expr, depth: int) -> int:
            if depth > syntax.MOST_DEPTH:
                raise InputError(
                    f"operations are chained over the limit of {syntax.MOST_DEPTH}. Simplify."
                )
            match tree:
                case ast.Constant(value=int() | float() | complex() as value) if (
                    type(value) is not bool
                ):
                    return self.constant(complex(str(value)))
                case ast.Name(id=word):
                    return self._name(word[:-1], names)
                case ast.UnaryOp(op=ast.UAdd() | ast.USub() as sign, operand=operand):
                    name = "Add" if isinstance(sign, ast.UAdd) else "Sub"
                    return self.apply(name, self.zero, build(operand, depth + 1))
                case ast.BinOp(op=ast.MatMult(), right=ast.Constant()):
                    pass  # x[0] and 1.5(3) are not products.
                case ast.BinOp(left, op, right) if (name := _operator(op)) in OPERATORS:
                    node = self.apply(name, build(left, depth + 1), build(right, depth + 1))
                    self.doubts += ambiguity.doubts(tree)
                    return node
                case ast.Call(ast.Name(id=word), [argument], []):
                    return self.apply(_function(word[:-1]), build(argument, depth + 1))
            raise syntax.unreadable(text)

        return build(syntax.parse(text, frozenset({*names, *CONSTANTS}), FUNCTION_NAMES), 0)

    def _name(self, word: str, names: Mapping[str, int]) -> int:
        if (name := syntax.folded(word)) in names:
            return names[name]
        if name in CONSTANTS or name in OTHER_IMAGINARY_UNITS:
            return self.constant(CONSTANTS.get(name, 1j))
        if name in FUNCTION_NAMES:
            raise InputError(f"{word} is a function. Put its argument in brackets: {name}(u).")
        known = [*names, *CONSTANTS]
        close = difflib.get_close_matches(name, known, n=1, cutoff=0.85)
        hint = f"Did you mean {close[0]!r}? If not, define" if close else "Define"
        raise InputError(
            f"unknown name {excerpt(word)}. {hint} it under `constants:`. "
            f"The names known here are {', '.join(known[:40])}."
        )

    def needed(self, *roots: int) -> list[int]:
        """The roots and the nodes that they are computed from, in order."""
        found = set(roots)
        for node in range(max(roots), -1, -1):
            if node in found:
                found.update(self.nodes[node][1])
        return sorted(found)

    def derivative(self, root: int, variable: int) -> int:
        slopes = self.slopes[variable]
        for node in self.needed(root):
            name, operands = self.nodes[node]
            if node not in slopes and any(slopes[operand] != self.zero for operand in operands):
                u, v = operands[0], operands[-1]
                names = {"w": node, "u": u, "v": v, "du": slopes[u], "dv": slopes[v]}
                slopes[node] = self.read(RULES[name][1], names)
            slopes.setdefault(node, self.zero)
        return slopes[root]
