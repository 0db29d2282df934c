"""An experiment's columns, arranged in bands that fit the page and stand one under another."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from hirota.analysis.series import Series
from hirota.rendering.tables.latex.columns import (
    PADDING,
    Column,
    label_columns,
    printed_width,
    result_columns,
)
from hirota.rendering.tables.latex.headings import own_heading
from hirota.study.layout import Style

LINE_WIDTH = 70  # In widths of a digit: about the text of LaTeX's classes article and amsart.


@dataclass(frozen=True)
class Group:
    """Columns of one series, under its heading."""

    labels: list[Column]  # Of its rows.
    heading: list[str]
    columns: list[Column]

    @property
    def width(self) -> float:
        """Without the labels, which it may share."""
        over = [printed_width(line) + PADDING for line in self.heading]
        return max([_width(self.columns), *over])


@dataclass(frozen=True)
class Band:
    """Groups side by side, whose rows have the same labels."""

    groups: list[Group]

    @property
    def labels(self) -> list[Column]:
        return self.groups[0].labels

    @property
    def columns(self) -> list[Column]:
        """All of them, from the left."""
        return self.labels + [column for group in self.groups for column in group.columns]

    @property
    def width(self) -> float:
        return _width(self.labels) + sum(group.width for group in self.groups)


def arrange(parts: Sequence[tuple[Series, pd.DataFrame]], style: Style) -> list[Band]:
    """From each series of one experiment, with its rows."""
    all_series = [series for series, _ in parts]
    alike: list[list[Group]] = []  # Groups whose labels are the same, and so may share a band.
    for series, rows in parts:
        heading = own_heading(series, all_series, style)
        for group in _groups(series, rows, heading, style):
            partners = next((each for each in alike if each[0].labels == group.labels), None)
            if partners is None:
                alike.append([group])
            else:
                partners.append(group)
    return [band for groups in alike for band in _even_bands(groups)]


def _groups(series: Series, rows: pd.DataFrame, heading: list[str], style: Style) -> list[Group]:
    """One, unless the series alone is too wide for the page."""
    labels = label_columns(series, rows)
    groups = [Group(labels, heading, [])]
    for columns in result_columns(series, rows, style):
        taken = groups[-1].columns
        if taken and _width(labels + taken + columns) > LINE_WIDTH:
            groups.append(Group(labels, heading, []))
        groups[-1].columns.extend(columns)
    return groups


def _even_bands(groups: list[Group]) -> list[Band]:
    """As few as fit, and of even size: four groups stand two and two, and not three and one."""
    room = LINE_WIDTH - _width(groups[0].labels)
    most = max(1, int(room / max(group.width for group in groups)))
    size = math.ceil(len(groups) / math.ceil(len(groups) / most))
    return [Band(groups[start : start + size]) for start in range(0, len(groups), size)]


def _width(columns: Sequence[Column]) -> float:
    return sum(column.width for column in columns)
