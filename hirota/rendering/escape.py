"""Any text as LaTeX that prints it, under pdflatex with no package."""

import unicodedata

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
    **{"²": "$^2$", "³": "$^3$", "°": r"$^\circ$", "ο": "o", "ß": r"{\ss}", "ı": r"{\i}"},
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
    return "".join(map(_character, " ".join(unicodedata.normalize("NFC", text).split())))


def _character(c: str) -> str:
    if c in SYMBOLS:
        return SYMBOLS[c]
    if " " <= c <= "~":
        return c
    base, *marks = list(unicodedata.normalize("NFKD", c))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in ACCENTS:
        return f"\\{ACCENTS[marks[0]]}{{{base}}}"
    if (simpler := unicodedata.normalize("NFKC", c)) != c:
        return escape(simpler)
    return f"{{[U+{ord(c):04X}]}}"  # No font that comes with LaTeX has it.
