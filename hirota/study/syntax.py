"""Formulas as mathematicians type them, read into a syntax tree. Nothing is ever executed."""

import ast
import re
import warnings
from functools import lru_cache
from itertools import accumulate

from hirota.errors import InputError
from hirota.study.text import excerpt, plain

MOST_CHARACTERS, MOST_BRACKETS, MOST_DEPTH = 2000, 50, 250
SPELLINGS = str.maketrans(
    {"^": "**", "²": "**2", "³": "**3", "·": "*", "⋅": "*", "×": "*", "\n": " ", "\t": " "}
    | {"π": " pi ", "ρ": " rho ", "α": " alpha ", "σ": " sigma ", "δ": " delta "}
)
MENDS = {
    "|": "Write abs(u).",
    ",": "Write decimals with a point.",
    "=": "Give the right side only.",
}


@lru_cache(maxsize=256)
def parse(text: str) -> ast.expr:
    """Python's grammar for arithmetic is the usual one, so its parser does the work."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(
            f"the formula is over the limit of {MOST_CHARACTERS} characters. Shorten it."
        )
    source = plain(text.translate(SPELLINGS))
    if stray := re.search(r"[^A-Za-z0-9_ .+\-*/()]", source):
        mend = MENDS.get(stray[0], "Use numbers, names, + - * / ^ and round brackets.")
        raise InputError(f"{stray[0]!r} cannot stand in the formula {excerpt(text)}. {mend}")
    nesting = list(accumulate((c == "(") - (c == ")") for c in source)) or [0]
    if max(nesting) > MOST_BRACKETS:
        raise InputError(f"brackets are nested over the limit of {MOST_BRACKETS} deep. Simplify.")
    if nesting[-1] or min(nesting) < 0:
        raise InputError(f"the brackets in {excerpt(text)} do not match. Add or remove one.")
    source = re.sub(r"(?<![\w.])0+(?=\d)", "", source)  # Python refuses 007.
    source = re.sub(r"(?<=[\d.])[iI]\b", "j", source)
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source, mode="eval").body
    except (SyntaxError, RecursionError, MemoryError):
        raise unreadable(text) from None


def unreadable(text: str) -> InputError:
    return InputError(
        f"cannot read the formula {excerpt(text)}. Put an operator between every two terms, "
        "as in 2*pi*x, and a function's argument in brackets."
    )
