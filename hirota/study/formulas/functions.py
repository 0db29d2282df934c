"""The operations and fixed numbers of formulas, and what to say of a function that is not one."""

import difflib
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np


class Operation(NamedTuple):
    """How to compute w = operation(u, v), and its derivative as a formula in u, v, w, du and dv."""

    compute: Callable[..., Any]
    derivative: str


def power(u: Any, v: Any) -> Any:
    """A negative base gives the complex principal value, unless the exponent is whole."""
    if isinstance(v, float) and v.is_integer():
        return u**v
    return np.emath.power(u, v)


OPERATORS = {
    "+": Operation(np.add, "du + dv"),
    "-": Operation(np.subtract, "du - dv"),
    "*": Operation(np.multiply, "du*v + u*dv"),
    "/": Operation(np.divide, "(du - w*dv)/v"),
    "^": Operation(power, "v*du*u^(v - 1) + dv*w*log(u)"),
}
FUNCTIONS = {
    "exp": Operation(np.exp, "du*w"),
    "log": Operation(np.emath.log, "du/u"),
    "sqrt": Operation(np.emath.sqrt, "du/(2*w)"),
    "sin": Operation(np.sin, "du*cos(u)"),
    "cos": Operation(np.cos, "-du*sin(u)"),
    "tan": Operation(np.tan, "du*(1 + w*w)"),
    "atan": Operation(np.arctan, "du/(1 + u*u)"),
    "sinh": Operation(np.sinh, "du*cosh(u)"),
    "cosh": Operation(np.cosh, "du*sinh(u)"),
    "tanh": Operation(np.tanh, "du*(1 - w*w)"),
    "sech": Operation(lambda u: 1 / np.cosh(u), "-du*w*tanh(u)"),
    "abs": Operation(np.abs, "re(conj(u)*du)/w"),
    "conj": Operation(np.conj, "conj(du)"),
    "re": Operation(np.real, "re(du)"),
    "im": Operation(np.imag, "imag(du)"),
}
OPERATIONS = OPERATORS | FUNCTIONS
ALIASES = {"ln": "log", "arctan": "atan", "real": "re", "imag": "im", "conjugate": "conj"}
FUNCTION_NAMES = frozenset({*FUNCTIONS, *ALIASES})
POWER_FUNCTIONS = ("pow", "power")  # Of two arguments. A constant may have these names too.
CONSTANTS = {"pi": math.pi, "e": math.e, "i": 1j}
OTHER_IMAGINARY_UNITS = ("j", "im")  # The engineer's and Julia's.

# Functions of other languages, in terms of ours.
EQUIVALENTS = {
    "sec": "1/cos(u)",
    "csc": "1/sin(u)",
    "cot": "1/tan(u)",
    "csch": "1/sinh(u)",
    "coth": "1/tanh(u)",
    "absolute": "abs(u)",
    "fabs": "abs(u)",
    "abs2": "abs(u)^2",
    "square": "u^2",
    "cis": "exp(i*u)",
    "sinpi": "sin(pi*u)",
    "cospi": "cos(pi*u)",
    "log10": "log(u)/log(10)",
    "lg": "log(u)/log(10)",
    "log2": "log(u)/log(2)",
    "complex": "u + i*v",
    "frac": "(u)/(v)",
}
# Real functions, which a guess at a misspelling would turn into a different one.
NO_MISSPELLINGS = {"sn", "cn", "dn", "sgn", "sqr", "cosec", *dir(math), *dir(np)}


def advice_on_function(name: str) -> str:
    """What to write in place of a function that formulas do not have."""
    if name in EQUIVALENTS:
        return f"Write it as {EQUIVALENTS[name]}."
    # A longer name, such as asech or cosd, is another function.
    extends_ours = any(known in name for known in FUNCTIONS)
    if name not in NO_MISSPELLINGS and not extends_ours:
        close = difflib.get_close_matches(name, FUNCTIONS, n=1, cutoff=0.75)
        if close:
            return f"Did you mean {close[0]!r}?"
    return (
        f"The functions are {', '.join(FUNCTIONS)}. If it is a product, put * after each factor. "
        "Initial data that need another function can be given as a file of samples."
    )
