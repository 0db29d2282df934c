"""Formulas as people type them, read into a syntax tree. Nothing is ever executed.

The text is respelled as Python's arithmetic, whose parser then does the work. A product that was
written without a sign becomes @, so that the tree shows where its extent is in doubt.
"""

import ast
import re
import unicodedata
import warnings
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import accumulate

from hirota.errors import InputError
from hirota.study.text import TYPOGRAPHY, excerpt

MOST_CHARACTERS, MOST_BRACKETS, MOST_DEPTH = 2000, 50, 250
SPELLINGS = TYPOGRAPHY | str.maketrans(
    dict(zip("[]{}·⋅×∗÷", "()()****/", strict=True))
    | {"√": " sqrt", "π": " pi ", "ρ": " rho ", "α": " alpha ", "σ": " sigma ", "δ": " delta "}
)
SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴-⁹]+")
DIALECT = re.compile(r"\b(np|numpy|c?math|sp|sympy)\.|\.(?=[*/^])|(?<=[\d.])_(dp|wp|real64)\b")
NUMBER = r"0x[\da-f]+|(\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(([ed]|\*\^)[+-]?\d+)?((im|i|j)\b)?"
TOKEN = re.compile(rf"(?P<number>{NUMBER})|(?P<name>[^\W\d]\w*)|\*\*|\S", re.IGNORECASE)
FIXES = {",": "Write decimals with a point.", "=": "Give the right side only."}


def folded(word: str) -> str:
    """A name as it is looked up. Case is ignored, but T is not the time t."""
    word = unicodedata.normalize("NFKC", word.translate(SPELLINGS)).strip()
    return word if word == "T" else word.lower()


@lru_cache(maxsize=256)
def parse(text: str, values: frozenset[str], functions: frozenset[str]) -> ast.expr:
    """Each name in the tree ends in an extra _, so that none is a keyword of Python's."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(
            f"the formula is over the limit of {MOST_CHARACTERS} characters. Shorten it."
        )
    words = _with_powers_last(list(_words(text, values, functions)), values)
    source = " ".join(_with_products(words, values))
    nesting = list(accumulate((c == "(") - (c == ")") for c in source)) or [0]
    if max(nesting) > MOST_BRACKETS:
        raise InputError(f"brackets are nested over the limit of {MOST_BRACKETS} deep. Simplify.")
    if nesting[-1] or min(nesting) < 0:
        raise InputError(f"the brackets in {excerpt(text)} do not match. Add or remove one.")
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


def _words(text: str, values: frozenset[str], functions: frozenset[str]) -> Iterator[str]:
    source = SUPERSCRIPT.sub(lambda power: f"^({folded(power[0])})", text)
    source = DIALECT.sub("", source.translate(SPELLINGS))
    if slip := re.search(r"(?<![\w.])([\d.]+)[eE]\^\(?([+-]?\d+)", source):
        raise two_meanings(slip[0], f"{slip[1]}e{slip[2]}", f"{slip[1]}*exp({slip[2]})")
    if re.search(r"(?<![\w.])[\d.]+([eE](?![+-]\d)| [eE])\b(?! ?(\^|\*\*))", source):
        raise unreadable(text)  # 1e and 1 e-3 are slips, and not products.
    for token in TOKEN.finditer(source):
        if token["number"]:
            yield _number(token[0].lower(), values)
        elif token["name"]:
            called = folded(token[0]) in functions or source.startswith("(", token.end())
            names = [token[0]] if called else _factors(token[0], values)
            yield from (unicodedata.normalize("NFKC", name) + "_" for name in names)
        elif token[0] in "**+-/()|^":
            yield token[0].replace("^", "**")
        elif token[0] == ".":
            raise unreadable(text)
        else:
            fix = FIXES.get(token[0], "Use numbers, names, + - * / ^ and brackets.")
            raise InputError(f"{token[0]!r} cannot stand in the formula {excerpt(text)}. {fix}")


def _number(word: str, values: frozenset[str]) -> str:
    if kind := re.fullmatch(r"([^_]+)_(4|8|16)", word):  # Fortran's precision, or Python's spacer.
        raise two_meanings(word, kind[1], kind[1] + kind[2])
    if "d" in values and re.search("d[+-]", word):
        raise two_meanings(word, word.replace("d", "e"), word.replace("d", "*d"))
    word = re.sub(r"(d|\*\^)(?=[+-]?\d)", "e", re.sub("im?$", "j", word))
    return re.sub(r"^0+(?=\d)", "", word)  # Python refuses 007.


def _factors(word: str, values: Collection[str]) -> list[str]:
    """The names that are run together in a word such as ikx, or else the word itself."""

    def splits(rest: str, names: set[str]) -> Iterator[list[str]]:
        if not rest:
            yield []
        for name in filter(rest.startswith, names):
            # An i stands first in a product, so xi is a name that was not defined.
            yield from ([name, *more] for more in splits(rest[len(name) :], names - {name, "i"}))

    if folded(word) in values or len(word) > 8 or not unicodedata.is_normalized("NFKC", word):
        return [word]
    found = list(splits(folded(word), set(values) - {"e"})) if "T" not in word else []
    return found[0] if len(found) == 1 else [word]


def _with_powers_last(words: list[str], values: frozenset[str]) -> list[str]:
    """sech^2(x) as sech(x)^2."""
    for at in reversed(range(len(words))):
        name = words[at][:-1]
        power = re.match(r"\*\* (\( )?(- )?(\d+) (?(1)\) )\(", " ".join(words[at + 1 : at + 7]))
        if not power or not words[at].endswith("_") or folded(name) in values:
            continue
        if power[2]:
            raise two_meanings(f"{name}^-{power[3]}", f"1/{name}(u)^{power[3]}", "an inverse")
        start = at + len(power[0].split())
        depths = accumulate((word == "(") - (word == ")") for word in words[start:])
        end = next((start + n for n, depth in enumerate(depths, 1) if depth == 0), len(words))
        words[at:end] = ["(", words[at], *words[start:end], "**", power[3], ")"]
    return words


def _with_products(words: list[str], values: frozenset[str]) -> Iterator[str]:
    """With @ between neighbouring factors, and abs( ) for a pair of bars."""
    last, bars = "(", 0
    for word in words:
        after_factor = last[-1] not in "(+-*/"
        if word == "|":
            closes = after_factor and bars > 0
            word, bars = (")", bars - 1) if closes else ("abs_(", bars + 1)
        call = word == "(" and last.endswith("_") and folded(last[:-1]) not in values
        if after_factor and not call and (word == "(" or word.endswith(("_", "_("))):
            yield "@"
        yield (last := word)


def two_meanings(text: str, one: str, other: str) -> InputError:
    return InputError(f"{excerpt(text)} may mean {one} or {other}. Write the one that you mean.")
