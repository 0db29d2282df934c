"""Bands as one `tabular`."""

from collections.abc import Sequence
from itertools import zip_longest

from hirota.rendering.tables.latex.bands import Band
from hirota.study.layout import Style


def tabular(titles: Sequence[str], bands: Sequence[Band], style: Style) -> str:
    """Each title is a line across the top."""
    count = max(len(band.columns) for band in bands)
    typeset = _boxed if style == Style.PAPER else _ruled
    lines = typeset(titles, bands, count)
    return "\n".join([*lines, r"\end{tabular}%", ""])


def _boxed(titles: Sequence[str], bands: Sequence[Band], count: int) -> list[str]:
    """The paper's style, with a line round every cell."""
    rows = [_span(count, "|c|", title) for title in titles]
    for band in bands:
        rows += _heading_rows(band, "c|", count)
        rows += _column_rows(band, count)
    opening = rf"\begin{{tabular}}[t]{{|{'c|' * count}}}"
    return [opening, r"\hline", *(rf"{row} \\ \hline" for row in rows)]


def _ruled(titles: Sequence[str], bands: Sequence[Band], count: int) -> list[str]:
    """A journal's style, with a rule under each series' heading and none between columns."""
    lines = [rf"\begin{{tabular}}[t]{{{'c' * count}}}", r"\toprule"]
    for title in titles:
        lines += [rf"{_span(count, 'c', title)} \\", r"\midrule"]
    for band in bands:
        headings = _heading_rows(band, "c", count)
        if headings:
            lines += [rf"{row} \\" for row in headings]
            lines.append(_short_rules(band))
        names, *body = _column_rows(band, count)
        lines += [rf"{names} \\", r"\midrule"]
        lines += [rf"{row} \\" for row in body]
        lines.append(r"\bottomrule" if band is bands[-1] else r"\midrule")
    return lines


def _heading_rows(band: Band, alignment: str, count: int) -> list[str]:
    rows = []
    for texts in zip_longest(*(group.heading for group in band.groups), fillvalue=""):
        cells = [""] * len(band.labels)
        for group, text in zip(band.groups, texts, strict=True):
            cells.append(_span(len(group.columns), alignment, text))
        rows.append(_row(cells, count - len(band.columns)))
    return rows


def _column_rows(band: Band, count: int) -> list[str]:
    """The columns' names, and then the numbers."""
    columns = [(column.heading, *column.cells) for column in band.columns]
    return [_row(cells, count - len(columns)) for cells in zip(*columns, strict=True)]


def _short_rules(band: Band) -> str:
    rules = []
    last = len(band.labels)
    for group in band.groups:
        rules.append(rf"\cmidrule(lr){{{last + 1}-{last + len(group.columns)}}}")
        last += len(group.columns)
    return " ".join(rules)


def _row(cells: Sequence[str], unused: int) -> str:
    """A band may be narrower than the tabular, and leave its last columns unused."""
    return " & ".join([*cells, *[""] * unused])


def _span(columns: int, alignment: str, text: str) -> str:
    return rf"\multicolumn{{{columns}}}{{{alignment}}}{{{text}}}"
