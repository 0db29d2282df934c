"""A whole .tex file: a block for each experiment, the notes, and the float round them."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from hirota.analysis.table import split
from hirota.rendering.tables.latex.bands import LINE_WIDTH, Band, arrange
from hirota.rendering.tables.latex.columns import MARKS, PADDING, printed_width
from hirota.rendering.tables.latex.escape import escape
from hirota.rendering.tables.latex.headings import coefficients, shared_facts
from hirota.rendering.tables.latex.tabular import tabular
from hirota.study.layout import Style, TableLayout

MOST_ROWS = 36  # In one tabular, since a page cannot break inside it.
QUAD = 2  # The space between two blocks, in widths of a digit.


@dataclass(frozen=True)
class Block:
    """One tabular."""

    titles: list[str]
    bands: list[Band]

    @property
    def width(self) -> float:
        widths = [band.width for band in self.bands]
        widths += [printed_width(title) + PADDING for title in self.titles]
        return max(widths)


def fragment(table: pd.DataFrame, layout: TableLayout) -> str:
    """Bare blocks to put in a float of one's own or, with a caption or a label, a whole float."""
    experiments = {str(name): split(rows) for name, rows in table.groupby("experiment", sort=False)}
    series = {name: [each for each, _ in parts] for name, parts in experiments.items()}
    alike = len({coefficients(own) for own in series.values()}) < len(series)
    blocks = []
    notes = []
    for name, parts in experiments.items():
        facts = shared_facts(series[name], layout.style)
        if layout.style == Style.PAPER:
            titles = [escape(name), *facts] if alike else facts
        else:  # A journal has them in small print, under the table.
            titles = [escape(name)] if len(experiments) > 1 else []
            notes += _sentence(titles, facts)
        for bands in arrange(parts, layout.style):
            blocks += _blocks(titles, bands)
    flags = " ".join(table["flags"]).split()
    notes += [f"${sign}$ {note}" for kind, (sign, note) in MARKS.items() if kind in flags]
    text = _side_by_side(blocks, layout.style)
    for note in notes:
        text += f"\\par\\smallskip\\noindent{{\\footnotesize {note}\\par}}\n"
    return _in_float(text + "\\par\\medskip\n", layout)


def _sentence(titles: Sequence[str], facts: Sequence[str]) -> list[str]:
    """The note on one experiment, if there is anything to say."""
    if not facts:
        return []
    text = "; ".join(facts) + "."
    return [f"{titles[0]}: {text}" if titles else text[0].upper() + text[1:]]


def _blocks(titles: list[str], bands: Sequence[Band]) -> list[Block]:
    """One, unless it would be taller than a page."""
    blocks = [Block(titles, [])]
    height = 0
    for band in bands:
        rows = len(band.groups[0].heading) + 1 + len(band.labels[0].cells)
        if height and height + rows > MOST_ROWS:
            blocks.append(Block(titles, []))
            height = 0
        blocks[-1].bands.append(band)
        height += rows
    return blocks


def _side_by_side(blocks: Sequence[Block], style: Style) -> str:
    """As many to a line as fit."""
    text = ""
    used = 0.0
    for block in blocks:
        if used and used + block.width <= LINE_WIDTH:
            text += "\\quad\n"
        elif used:
            text += "\\par\\medskip\\noindent\n"
            used = 0
        text += tabular(block.titles, block.bands, style)
        used += block.width + QUAD
    return text


def _in_float(text: str, layout: TableLayout) -> str:
    if layout.caption is None and layout.latex_caption is None and layout.label is None:
        return "\\noindent\n" + text
    words = escape(layout.caption or "") if layout.latex_caption is None else layout.latex_caption
    caption = f"\\caption{{{words}}}\n"
    if layout.label is not None:
        caption += f"\\label{{{layout.label}}}\n"
    if layout.style == Style.PAPER:
        text += caption
    else:
        text = f"{caption}\\smallskip\n{text}"
    return f"\\begin{{table}}[htp]\n\\centering\n{text}\\end{{table}}\n"
