"""Expressions as a graph of operations, with their symbolic derivatives.

Equal subexpressions are one node, so a third derivative stays within a fixed multiple of the
formula's size, however deeply that is nested.
"""

import ast
import difflib
from collections.abc import Collection, Mapping
from dataclasses import fields
from typing import Any, NamedTuple

import numpy as np

from hirota.errors import InputError
from hirota.numerics.equation import Equation
from hirota.study.formulas import ambiguity, syntax
from hirota.study.formulas.functions import (
    ALIASES,
    CONSTANTS,
    FUNCTION_NAMES,
    FUNCTIONS,
    OPERATIONS,
    OTHER_IMAGINARY_UNITS,
    POWER_FUNCTIONS,
    advice_on_function,
)
from hirota.study.formulas.spelling import folded, typed, unreadable
from hirota.study.text import excerpt

MOST_DEPTH = 250
COEFFICIENTS = [field.name for field in fields(Equation)]
SIGNS: dict[type[ast.AST], str] = {
    ast.UAdd: "+",
    ast.USub: "-",
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.MatMult: "*",
    ast.Div: "/",
    ast.Pow: "^",
}


class Node(NamedTuple):
    name: str  # An operation's, a variable's, or a constant's digits.
    operands: tuple[int, ...]


class Graph:
    """Nodes are numbered so that each comes after its operands."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.values: dict[int, Any] = {}  # Of the nodes that are constants.
        self.doubts: list[str] = []  # About formulas that could have been meant another way.
        self.arguments_of_im: list[int] = []  # If one is real, im may have meant Julia's i.
        self._numbers: dict[Node, int] = {}
        self.t = self._add("t")
        self.x = self._add("x")
        self.zero = self.constant(0)
        self.one = self.constant(1)
        self._derivatives = {self.t: {self.t: self.one}, self.x: {self.x: self.one}}

    def _add(self, name: str, *operands: int) -> int:
        node = Node(name, operands)
        if node not in self._numbers:
            self._numbers[node] = len(self.nodes)
            self.nodes.append(node)
        return self._numbers[node]

    def constant(self, number: complex) -> int:
        """The node for a number."""
        # Adding zero turns −0 into 0, so that there is one node for both.
        value = np.complex128(number) if number.imag else np.float64(number.real + 0.0)
        node = self._add(str(value))
        self.values[node] = value
        return node

    def constants(self, numbers: Mapping[str, float]) -> dict[str, int]:
        """The node for each named number."""
        return {name: self.constant(number) for name, number in numbers.items()}

    def apply(self, name: str, *operands: int) -> int:
        """The node for an operation, after doing the arithmetic that needs no t or x."""
        if all(operand in self.values for operand in operands):
            numbers = [self.values[operand] for operand in operands]
            with np.errstate(all="ignore"):
                return self.constant(OPERATIONS[name].compute(*numbers))
        u = operands[0]
        v = operands[-1]
        if name == "*" and self.zero in operands:
            return self.zero
        if name == "/" and u == self.zero:
            return self.zero
        if (name == "+" and u == self.zero) or (name == "*" and u == self.one):
            return v
        if name in ("+", "-") and v == self.zero:
            return u
        if name in ("*", "/", "^") and v == self.one:
            return u
        if name == "^" and v == self.zero:
            return self.one
        if name == "^" and self.nodes[u].name == "abs" and self.values.get(v) in (2, 4, 6, 8):
            # |z|² is smooth where z = 0, though |z| is not.
            return self.read("re(z*conj(z))^(v/2)", {"z": self.nodes[u].operands[0], "v": v})
        return self._add(name, *operands)

    def read(self, text: str, names: Mapping[str, int]) -> int:
        """The node for a formula in these names, the fixed numbers and the functions."""
        parsed = syntax.parse(text, frozenset({*names, *CONSTANTS}))
        self.doubts += parsed.doubts
        nodes = {folded(name): node for name, node in names.items()}

        def build(tree: ast.expr, depth: int) -> int:
            if depth > MOST_DEPTH:
                raise InputError(
                    f"operations are chained over the limit of {MOST_DEPTH}. Simplify."
                )
            match tree:
                case ast.Constant(value=int() | float() | complex() as value):
                    return self.constant(complex(str(value)))  # A huge integer becomes inf.
                case ast.Name(id=word):
                    return self._named(typed(word), nodes)
                case ast.UnaryOp(sign, operand):
                    return self.apply(SIGNS[type(sign)], self.zero, build(operand, depth + 1))
                case ast.BinOp(op=ast.MatMult(), right=ast.Constant()):
                    pass  # x[0] and 1.5(3) are not products.
                case ast.BinOp(left, sign, right):
                    operands = build(left, depth + 1), build(right, depth + 1)
                    self.doubts += ambiguity.doubts_in_operation(tree)
                    return self.apply(SIGNS[type(sign)], *operands)
                case ast.Call(ast.Name(id=word), arguments, []):
                    name = _operation(typed(word))
                    if len(arguments) == (2 if name == "^" else 1):
                        inner = [build(argument, depth + 1) for argument in arguments]
                        if typed(word) == "im":
                            self.arguments_of_im += inner
                        return self.apply(name, *inner)
            raise unreadable(text)

        return build(parsed.tree, 0)

    def _named(self, word: str, nodes: Mapping[str, int]) -> int:
        name = folded(word)
        if name in nodes:
            return nodes[name]
        if name in CONSTANTS:
            return self.constant(CONSTANTS[name])
        if name in OTHER_IMAGINARY_UNITS:
            return self.constant(1j)
        if name in FUNCTION_NAMES:
            raise InputError(
                f"{word} is a function. Put its argument in brackets, and any power after them: "
                f"{name}(u) or {name}(u)^p."
            )
        raise InputError(f"unknown name {excerpt(word)}. {_advice_on_name(name, nodes)}")

    def needed(self, *roots: int) -> list[int]:
        """The roots and the nodes that they are computed from, in order."""
        found = set(roots)
        for node in range(max(roots), -1, -1):
            if node in found:
                found.update(self.nodes[node].operands)
        return sorted(found)

    def derivative(self, root: int, variable: int) -> int:
        """The node for the root's derivative in the variable, which is `self.t` or `self.x`."""
        known = self._derivatives[variable]
        for node in self.needed(root):
            if node in known:
                continue
            name, operands = self.nodes[node]
            if all(known[operand] == self.zero for operand in operands):
                known[node] = self.zero
                continue
            u = operands[0]
            v = operands[-1]
            names = {"w": node, "u": u, "v": v, "du": known[u], "dv": known[v]}
            known[node] = self.read(OPERATIONS[name].derivative, names)
        return known[root]


def _operation(word: str) -> str:
    """The operation that a function's name stands for."""
    name = word.lower()
    if name in POWER_FUNCTIONS:
        return "^"
    if name in ALIASES:
        return ALIASES[name]
    if name in FUNCTIONS:
        return name
    raise InputError(f"unknown function {excerpt(word)}. {advice_on_function(name)}")


def _advice_on_name(name: str, names: Collection[str]) -> str:
    if name == "t" and "x" in names:
        return "Initial data depend on x alone. Write 0 for t, or give the formula as `exact`."
    if name in ("t", "x"):
        return "This is one number, which cannot depend on t or x."
    if name in COEFFICIENTS:
        return "Give the number another name under `constants:`, and use that in both places."
    known = [*names, *CONSTANTS]
    close = difflib.get_close_matches(name, known, n=1, cutoff=0.85)
    define = f"Did you mean {close[0]!r}? If not, define" if close else "Define"
    return (
        f"{define} it under `constants:`, or put * between its factors if it is a product. "
        f"The names known here are {', '.join(known[:40])}."
    )
