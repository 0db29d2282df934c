"""Any text as LaTeX that prints it, under pdflatex with no package."""

import unicodedata
from itertools import groupby

GREEK = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho"
GREEK += " varsigma sigma tau upsilon varphi chi psi omega"
MATH = {
    **{chr(ord("α") + i): name for i, name in enumerate(GREEK.split()) if name != "o"},
    **{c: unicodedata.name(c).split()[-1].capitalize() for c in "ΓΔΘΞΠΣΦΨΩ"},
    **{"Λ": "Lambda", "≤": "le", "≥": "ge", "≠": "ne", "≈": "approx", "±": "pm", "×": "times"},
    **{"·": "cdot", "∞": "infty", "→": "to", "∂": "partial", "\\": "backslash", "~": "sim"},
    **{"{": "{", "}": "}"},
}
SYMBOLS = {
    **{c: f"$\\{name}$" for c, name in MATH.items()},
    **{c: f"\\{c}" for c in "&%#_"},
    **{c: f"${c}$" for c in "<>|"},
    **{"$": r"{\char36}", "^": r"\^{}", '"': "''", "`": "{`}", "[": "{[}", "]": "{]}", "*": "{*}"},
    **{"−": "$-$", "–": "--", "—": "---", "‘": "{`}", "’": "'", "“": "``", "”": "''"},
    **{"°": r"$^\circ$", "ο": "o", "ß": r"{\ss}", "ı": r"{\i}"},
    **{
        c: f"{{\\{name}}}"
        for c, name in zip("øØłŁæÆœŒ", ["o", "O", "l", "L", "ae", "AE", "oe", "OE"], strict=True)
    },
}
ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def escape(text: str) -> str:
    pieces = []
    for script, run in groupby(" ".join(unicodedata.normalize("NFC", text).split()), _script):
        if script:  # A run of them, as in 10⁻¹², is raised or lowered as one.
            level = escape(unicodedata.normalize("NFKC", "".join(run)))
            pieces.append(rf"${script}{{\mbox{{\scriptsize {level}}}}}$")
        else:
            pieces += map(_character, run)
    return "".join(pieces)


def _script(c: str) -> str | None:
    return {"<super>": "^", "<sub>": "_"}.get(unicodedata.decomposition(c).partition(" ")[0])


def _character(c: str) -> str:
    if c in SYMBOLS:
        return SYMBOLS[c]
    if " " <= c <= "~":
        return c
    base, *marks = list(unicodedata.normalize("NFKD", c))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in ACCENTS:
        return f"\\{ACCENTS[marks[0]]}{{{base}}}"
    if (simpler := unicodedata.normalize("NFKC", c)) != c:
        if "\u2044" in simpler:  # A fraction such as ½, which must not join a digit before it.
            return "$\\frac{{{}}}{{{}}}$".format(*simpler.split("\u2044"))
        return escape(simpler)
    return f"{{[U+{ord(c):04X}]}}"  # No font that comes with LaTeX has it.
