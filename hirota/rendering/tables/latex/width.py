"""How wide LaTeX prints a cell in its default font, in widths of a digit."""

import re

LINE_WIDTH = 69  # That of the text in the class article. In amsart it is 72.
PADDING = 2.4  # Between two columns.

# Computer Modern's widths, rounded. A capital and a small letter that are not listed get these:
CAPITAL = 1.5
SMALL = 1.1
WIDTHS = {
    **dict.fromkeys("{}", 0.0),
    **dict.fromkeys("fijl.,:;!'`[]", 0.6),
    **dict.fromkeys(" -I", 0.7),
    **dict.fromkeys("rst()", 0.8),
    **dict.fromkeys("0123456789/acegoz", 1.0),
    **dict.fromkeys("w=+&", 1.55),
    **dict.fromkeys("mM%", 1.75),
    "W": 2.1,
    r"\%": 1.7,
    r"\&": 1.55,
    r"\_": 0.7,
}
# In a formula, with the spaces round each sign.
MATH_WIDTHS = {
    **WIDTHS,
    **dict.fromkeys(" ^_", 0.0),
    ",": 0.9,
    "-": 1.55,
    "=": 2.7,
    r"\cdot": 1.45,
    r"\infty": 2.0,
}
SCRIPT_SIZE = 0.8
SCRIPT = re.compile(r"[_^](\{[^}]*\}|\\[A-Za-z]+|.)")
SIGN = re.compile(r"\\[A-Za-z]+|\\?.")  # A command prints one.
UNPRINTED = re.compile(r"\\(?:mbox|scriptsize|rlap.*)")


def printed_width(text: str) -> float:
    """Of text with formulas between dollar signs. A usual cell is right to under a digit."""
    parts = UNPRINTED.sub("", text).split("$")
    words = sum(_width(part, WIDTHS) for part in parts[::2])
    return words + sum(map(_formula_width, parts[1::2]))


def _formula_width(formula: str) -> float:
    scripts = sum(_width(script, MATH_WIDTHS) for script in SCRIPT.findall(formula))
    return _width(SCRIPT.sub("", formula), MATH_WIDTHS) + SCRIPT_SIZE * scripts


def _width(text: str, widths: dict[str, float]) -> float:
    total = 0.0
    for sign in SIGN.findall(text):
        total += widths.get(sign, CAPITAL if sign.isupper() else SMALL)
    return total
