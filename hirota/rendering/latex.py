"""Rate tables in the paper's layout."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import pandas as pd

from hirota.rendering.escape import escape

# The warnings that mark a row: the sign, and the note under the table.
MARKS = {
    "drift": (r"\dagger", "The run broke up: even and odd time levels drifted apart."),
    "unresolved": (r"\ddagger", "The grid does not resolve the solution."),
    "not_periodic": (r"\diamond", "The data is not periodic on the domain."),
    "reference": (r"\ast", "The reference run is not accurate enough to measure this error."),
}
LINE_WIDTH = 62  # Roughly, the characters of headings that fit side by side in amsart.


def scientific(value: float) -> str:
    """0.0620065 as 6.20065(-2)."""
    mantissa, exponent = f"{value:.5e}".split("e")
    return f"{mantissa}({int(exponent)})"


def numbers(*values: float) -> str:
    def short(value: float) -> str:
        mantissa, _, exponent = f"{value:g}".partition("e")
        return rf"{mantissa}\cdot10^{{{int(exponent)}}}" if exponent else mantissa

    return "(" + ",".join(map(short, values)) + ")"


def heading(problem: Mapping[str, Any]) -> str:
    text = rf"$(\rho,\alpha,\sigma,\delta)={numbers(*problem['equation'].values())}$"
    if isinstance(wave := problem["exact"], dict) and wave["kind"] == "bright_soliton":
        text += rf", $(A,\kappa)={numbers(wave['amplitude'], wave['wavenumber'])}$"
    return text


def block(rows: pd.DataFrame, titles: list[str]) -> str:
    first = rows.iloc[0]
    ratio = Fraction(int(first["steps"]), int(first["nu"]))
    steps = rf"{ratio.numerator if ratio.numerator > 1 else ''}\nu"
    steps += f"/{ratio.denominator}" if ratio.denominator > 1 else ""
    symbol = r"E_{\infty}"
    if first["method"] != "zouraris":
        titles = [*titles, f"{first['method']} method"]
    if first["measure"] == "reference_final_time":
        titles, symbol = [*titles, "error at $t=T$, against a spectral run"], "E_{T}"
    lines = [rf"\multicolumn{{3}}{{|c|}}{{{title}}}" for title in titles]
    lines.append(rf"$\nu$ & ${symbol}({steps},\nu)$ & Rate")
    for row in rows.to_dict("records"):
        marks = "".join(MARKS[flag][0] for flag in row["flags"].split() if flag in MARKS)
        error = scientific(row["max_error"]) + (f"$^{{{marks}}}$" if marks else "")
        rate = "---" if math.isnan(row["rate"]) else f"{row['rate']:.3f}".replace("-", "$-$")
        lines.append(f"${row['nu']}$ & {error} & {rate}")
    body = "".join(f"{line} \\\\ \\hline\n" for line in lines)
    return f"\\begin{{tabular}}[t]{{|c|c|c|}}\n\\hline\n{body}\\end{{tabular}}\n"


def fragment(
    frame: pd.DataFrame, problems: Mapping[str, Mapping[str, Any]], caption: str | None
) -> str:
    """Bare blocks to put in a float of one's own or, with a caption, a whole float."""
    headings = {name: heading(problem) for name, problem in problems.items()}
    alike = len(set(headings.values())) < len(headings)
    text, used = "", 0
    for name, title in headings.items():
        width = max(len(title) - 22, len(name) * alike, 26)
        if used:
            fits = used + width <= LINE_WIDTH
            text, used = text + ("\\quad\n" if fits else "\\par\\medskip\\noindent\n"), used * fits
        text += (
            block(frame[frame["experiment"] == name], [escape(name)] * alike + [title])[:-1] + "%\n"
        )
        used += width
    flags = set(" ".join(frame["flags"]).split())
    for flag, (sign, note) in MARKS.items():
        if flag in flags:
            text += f"\\par\\smallskip\\noindent{{\\footnotesize ${sign}$ {note}}}\n"
    text += "\\par\\medskip\n"
    if caption is None:
        return "\\noindent\n" + text
    text += f"\\caption{{{escape(caption)}}}\n"
    return f"\\begin{{table}}[htp]\n\\centering\n{text}\\end{{table}}\n"
