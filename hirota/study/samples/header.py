"""The names of the columns, found among the titles and comments above a table."""

import re
from collections.abc import Sequence

from hirota.study.samples.roles import AXES, role_of

LEAD = re.compile(r"^[#%!/ ]*((columns?|cols|fields|variables|format) ?[:=])?", re.IGNORECASE)
# A word with its units or its second half: time [fs], Real part, phase / rad.
WORD = re.compile(r'"[^"]*"|\S+(?: +(?:[\[(][^\])]*[\])]+|parts?\b|(?:/|in) \S+))*', re.IGNORECASE)
PROSE = re.compile(r"\b(and|of|the|with|at|for|vs)\b|(^|\s)[\d.]+(\s|$)", re.IGNORECASE)
SETTING = re.compile(r"[^(\[]*=")


def _is_title(line: str, words: list[str]) -> bool:
    """Whether the words are a sentence that happens to have one word for each column."""
    roles = [role_of(word) for word in words]
    unknown = (word for word, role in zip(words, roles, strict=True) if not role)
    wordy = any(word.isalpha() and len(word) > 3 for word in unknown)
    return bool(PROSE.search(line)) or (wordy and "x" not in roles and sum(map(bool, roles)) < 2)


def _cells(line: str, width: int, counted: bool) -> list[str] | None:
    """The line as one name a column. A header is often not separated as its numbers are."""
    line = LEAD.sub("", line[:10_000]).strip(" ")
    line = re.sub(r'"[^"]*"', lambda quoted: re.sub("[,;]", "", quoted[0]), line)
    if SETTING.match(line):
        return None
    for mark in (";", "\t", ",", " {2,}", None, r"\|"):
        # A separator inside brackets is part of a name.
        cells = re.split(rf"{mark}(?![^()\[\]]{{0,40}}[\])])", line) if mark else WORD.findall(line)
        cells = [cell.strip(" \t\"'") for cell in cells]
        while len(cells) > width and "" in (cells[0], cells[-1]):
            del cells[0 if cells[-1] else -1]
        if counted and len(cells) == width - 1 > 1 and role_of(cells[0]) in AXES:
            cells.insert(0, "")  # R and Stata give no name to the row numbers.
        if len(cells) == width and (mark or not _is_title(line, cells)):
            return cells
    return None


def find_header(above: Sequence[str], width: int, counted: bool) -> list[str]:
    """The names on the line that says most, each with the units from the line below it."""

    def merit(cells: list[str]) -> tuple[bool, int]:
        roles = [role_of(cell) for cell in cells]
        return bool(AXES & {*roles}), sum(map(bool, roles))

    lines = [cells for line in above[-100:] if (cells := _cells(line, width, counted))]
    if not lines:
        return [""] * width
    at = max(reversed(range(len(lines))), key=lambda i: merit(lines[i]))
    names, units = [*lines, [""] * width][at : at + 2]
    return [f"{name} [{unit}]" if unit else name for name, unit in zip(names, units, strict=True)]
