"""Rate tables in the paper's layout, or in that of the booktabs package."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from hirota.analysis.series import Row, Series
from hirota.numerics.description import ProblemRecord
from hirota.numerics.methods import PAPERS_SCHEME
from hirota.numerics.norms import NORMS
from hirota.rendering import labels
from hirota.rendering.tables.escape import escape

# The warnings that mark a row: the sign, and the note under the table.
MARKS = {
    "drift": (r"\dagger", "The run broke up: even and odd time levels drifted apart."),
    "unresolved": (r"\ddagger", "The grid does not resolve the solution."),
    "not_periodic": (r"\diamond", "The data is not periodic on the domain."),
    "not_smooth": (r"\circ", "The exact solution is not smooth enough for the equation."),
    "reference": (r"\ast", "The reference run is not accurate enough to measure this error."),
    "noise": (r"\star", "Noise in the initial data limits the error."),
}
LINE_WIDTH = 62  # Roughly, the characters of headings that fit side by side in amsart.
SIDE_BY_SIDE = 3  # The most series in one block.


def scientific(value: float) -> str:
    """0.0620065 as 6.20065(-2)."""
    mantissa, exponent = f"{value:.5e}".split("e")
    return f"{mantissa}({int(exponent)})"


def power_of_ten(value: float) -> str:
    """0.0620065 as 6.20·10⁻²."""
    mantissa, exponent = f"{value:.2e}".split("e")
    return rf"${mantissa}\cdot10^{{{int(exponent)}}}$" if value else "$0$"


@dataclass(frozen=True)
class Style:
    error: Callable[[float], str]
    rate: str
    bar: str  # Between columns.
    top: str
    end: str  # Of a line.
    middle: str = ""
    bottom: str = ""


STYLES = {
    "paper": Style(scientific, ".3f", "|", "\\hline\n", " \\\\ \\hline\n"),
    "booktabs": Style(
        power_of_ten, ".2f", "", "\\toprule\n", " \\\\\n", "\\midrule\n", "\\bottomrule\n"
    ),
}


def numbers(*values: float) -> str:
    def short(value: float) -> str:
        mantissa, _, exponent = f"{value:g}".partition("e")
        return rf"{mantissa}\cdot10^{{{int(exponent)}}}" if exponent else mantissa

    return "(" + ",".join(map(short, values)) + ")"


def heading(problem: ProblemRecord) -> str:
    text = rf"$(\rho,\alpha,\sigma,\delta)={numbers(*problem['equation'].values())}$"
    if isinstance(wave := problem["exact"], dict) and wave["kind"] == "bright_soliton":
        text += rf", $(A,\kappa)={numbers(wave['amplitude'], wave['wavenumber'])}$"
    return text


def titles(block: Sequence[Series]) -> Iterator[str]:
    """What the block's series have in common."""
    first = block[0]
    if len({heading(each.problem) for each in block}) == 1:
        yield heading(first.problem)
    else:
        pairs = first.problem["equation"].items()
        fixed = [
            rf"$\{key}={value:g}$" for key, value in pairs if f"equation.{key}" not in first.varied
        ]
        yield ", ".join(fixed)
    if first.method != PAPERS_SCHEME.name and "method" not in first.varied:
        yield f"{escape(first.method)} method"
    if refinement := labels.refinement(first):
        fixed_varies = first.varied.keys() & {"steps", "points"}
        yield refinement.partition(",")[0] if fixed_varies else refinement
    if yardstick := labels.yardstick(first):
        yield f"error at $t=T$, {yardstick}"


def symbol(series: Series) -> str:
    when = "T" if series.reference else r"\infty"
    return f"$E_{{{when}}}{NORMS[series.norm].superscript}({labels.grid(series)})$"


def cells(series: Series, row: Row, rate: float, style: Style) -> str:
    marks = "".join(MARKS[kind][0] for kind in row.warnings if kind in MARKS)
    error = style.error(row.errors[series.norm]) + (f"$^{{{marks}}}$" if marks else "")
    shown = "---" if math.isnan(rate) else format(rate, style.rate).replace("-", "$-$")
    return f"{error} & {shown}"


def tabular(block: Sequence[Series], name: list[str], style: Style) -> str:
    """Series of one experiment, which share the column of ν."""
    bar, width = style.bar, 1 + 2 * len(block)
    head = [rf"\multicolumn{{{width}}}{{{bar}c{bar}}}{{{t}}}" for t in (*name, *titles(block)) if t]
    for key in block[0].varied:
        values = (labels.setting(key, each.varied[key]) for each in block)
        spans = (
            rf" & \multicolumn{{2}}{{c{bar}}}{{{sign} {escape(text)}}}" for sign, text in values
        )
        head.append("".join(spans).replace("{ ", "{"))
    head.append(r"$\nu$" + "".join(f" & {symbol(each)} & Rate" for each in block))
    columns = [
        [cells(each, *pair, style) for pair in zip(each.rows, each.rates(each.norm), strict=True)]
        for each in block
    ]
    counts = [f"${row.nu}$" for row in block[0].rows]
    body = map(" & ".join, zip(counts, *columns, strict=True))
    return (
        f"\\begin{{tabular}}[t]{{{bar}{f'c{bar}' * width}}}\n{style.top}"
        + "".join(line + style.end for line in head)
        + style.middle
        + "".join(line + style.end for line in body)
        + f"{style.bottom}\\end{{tabular}}%\n"
    )


def blocks(series: Sequence[Series]) -> Iterator[list[Series]]:
    for _, group in groupby(series, lambda each: each.experiment):
        own = list(group)
        size = math.ceil(len(own) / math.ceil(len(own) / SIDE_BY_SIDE))
        yield from (own[start : start + size] for start in range(0, len(own), size))


def fragment(series: Sequence[Series], caption: str | None = None, style: str = "paper") -> str:
    """Bare blocks to put in a float of one's own or, with a caption, a whole float."""
    headings = {each.experiment: heading(each.problem) for each in series}
    alike = len(set(headings.values())) < len(headings)
    text, used = "", 0
    for block in blocks(series):
        name = block[0].experiment
        width = max(len(headings[name]) - 22, len(name) * alike, 26 * len(block))
        if used:
            fits = used + width <= LINE_WIDTH
            text, used = text + ("\\quad\n" if fits else "\\par\\medskip\\noindent\n"), used * fits
        text += tabular(block, [escape(name)] * alike, STYLES[style])
        used += width
    kinds = {kind for each in series for row in each.rows for kind in row.warnings}
    for kind, (sign, note) in MARKS.items():
        if kind in kinds:
            text += f"\\par\\smallskip\\noindent{{\\footnotesize ${sign}$ {note}}}\n"
    text += "\\par\\medskip\n"
    if caption is None:
        return "\\noindent\n" + text
    text += f"\\caption{{{escape(caption)}}}\n"
    return f"\\begin{{table}}[htp]\n\\centering\n{text}\\end{{table}}\n"
