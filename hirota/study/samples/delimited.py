"""Columns of numbers in CSV or whitespace text."""

import cmath
import csv
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from hirota.errors import InputError
from hirota.numerics.grid import Field
from hirota.study.samples.header import find_header
from hirota.study.samples.roles import role_of
from hirota.study.text import TYPOGRAPHY, excerpt

MOST_LINES, MOST_COLUMNS, LONGEST_LINE, LEAST_SAMPLES = 300_000, 5000, 10**7, 8
COMMENT = re.compile(r"([#%!]|//).*")
SPREADSHEET_ERROR = re.compile(r"#(N/A|(DIV/0|VALUE|REF|NUM|NULL)!|NAME\?)")
DECIMAL = r"(?:\d{1,40}(?:[.,]\d{0,40})?|\.\d{1,40})(?:[eE][+-]?\d{1,4})?"
FORTRAN_COMPLEX = re.compile(rf"\( *([+-]?{DECIMAL}) *, *([+-]?{DECIMAL}) *\)")
SPACED_COMPLEX = re.compile(rf"(?<=[\d.]) {{1,3}}([+-]) {{0,3}}({DECIMAL}\*?(?:im|[ijIJ]))\b")
# Fortran's 1D-3, Julia's 1f-3 and Mathematica's 1*^-3. Fortran drops the letter in 6.6-112.
EXPONENT = re.compile(r"(?<=[\d.])(?:[dDf]|\*\^)(?=[+-]?\d)")
BARE_EXPONENT = re.compile(r"(\.\d{1,40})(?=[+-][1-3]\d\d(?![\w.*]))")
Row = tuple[str, list[str]]  # Where it stands in the file, and its cells.


@dataclass(frozen=True)
class Sheet:
    """Columns whose meaning is not yet known. Only those that are asked for must hold numbers."""

    names: list[str]
    first: list[str]
    numbers: Callable[[list[int]], Field]
    counted: bool = False  # Whether the first column numbers the rows.
    preamble: str = ""


def value_of(cell: str) -> complex | None:
    text = cell.lower().replace(",", ".").replace("+-", "-").replace("*i", "i")
    # Python would take 1_0 for ten, and a spreadsheet's negative (1) for one.
    if "_" in text or re.fullmatch(r"\([^ij]*\)", text) or not re.search(r"\d|nan|inf", text):
        return None
    try:
        return complex(re.sub(r"im?(?=\)?$)", "j", text))
    except ValueError:
        return None


def joined(line: str) -> str:
    """With each complex number as one word: (1,2) and 1 + 2i hold a comma or spaces."""
    return SPACED_COMPLEX.sub(r"\1\2", FORTRAN_COMPLEX.sub(r"\1+\2j", line))


def delimiter_of(lines: list[str]) -> str:
    """What most of the last lines use. Commas may be decimal marks, so they come last."""

    def vote(line: str) -> str:
        for mark in ";|":
            if mark in line:
                return mark
        if "," not in line or re.fullmatch(r"(\s+[^\s,.]+(,\d[^\s,.]*){0,2}){2,}\s*", " " + line):
            return "\t" if "\t" in line.strip() and " " not in line.strip() else " "
        return ","

    return Counter(vote(joined(line[:1000])) for line in lines[-200:]).most_common(1)[0][0]


def split(line: str, delimiter: str) -> list[str]:
    line = joined(line)
    if delimiter == " ":
        line = " ".join(line.split())
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:  # One enormous cell.
        cells = [line]
    cells = [cell.strip(" \t'") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def is_data(cells: list[str]) -> bool:
    """Whether the table starts here. A first row with one bad cell is data, and is refused."""
    numbers = [value_of(cell) is not None for cell in cells[:100]]
    return len(cells) > 1 and 2 * sum(numbers) + numbers[0] > len(numbers)


def is_spoilt(cells: list[str], width: int) -> bool:
    """Whether a line above the table is a row gone wrong, and not a title such as "Run 3"."""
    measured = (value_of(cell) is not None and not cell.isdigit() for cell in cells)
    return len(cells) == width and (any(measured) or not any(map(str.isalpha, "".join(cells))))


def read_columns(text: str) -> Sheet:
    lines = text.translate(TYPOGRAPHY).split("\n", MOST_LINES + 1)
    if len(lines) > MOST_LINES + 1:
        raise InputError(f"it is over the limit of {MOST_LINES:,} lines. Save it as .npy.")
    if max(map(len, lines)) > LONGEST_LINE:
        raise InputError(f"a line is over the limit of {LONGEST_LINE:,} characters. Use .npy.")
    start, rows = find_rows(lines)
    if not rows and "\0" in text:
        raise InputError("it is a binary file of an unknown format. Export it as CSV.")
    if not rows:
        raise InputError("it has no rows of two or more numbers. Give x beside the values.")
    above = [line for line in lines[:start] if line.strip()]
    width = usual_width(rows)
    if len(rows) < LEAST_SAMPLES <= width and len(rows) > 1:
        above, rows = transposed(rows)
        width = usual_width(rows)
    if width > MOST_COLUMNS:
        raise InputError(
            f"it has {width:,} columns, over the limit of {MOST_COLUMNS:,}. Keep x and the values."
        )
    numbered = [str(i) for i in range(width)]  # As pandas writes in place of names.
    if rows[0][1] == numbered and any(value_of(cells[0]) == 0 for _, cells in rows[1:]):
        rows = rows[1:]
    counted = [cells[0] for _, cells in rows[:8]] in ([*"01234567"], [*"12345678"])
    wider = find_header(above[-1:], width + 1, False)
    if width == 2 and (role_of(wider[2]) in ("im", "phase") or (wider[2] and not wider[0])):
        raise InputError(f"the column {wider[2]!r} has no values. Fill it in, or remove it.")
    names = find_header(above, width, counted)
    used = [i for i in range(width) if any(cells[i : i + 1] not in ([], [""]) for _, cells in rows)]
    if len(used) < 2:
        raise InputError("it has only one column of numbers. Give x beside the values.")
    first = rows[0][1] + [""] * width
    return Sheet(
        [names[i] for i in used],
        [first[i] for i in used],
        lambda places: numbers_in(rows, width, [used[i] for i in places]),
        counted and used[0] == 0,
        "\n".join(above),
    )


def usual_width(rows: list[Row]) -> int:
    return Counter(len(cells) for _, cells in rows).most_common(1)[0][0]


def find_rows(lines: list[str]) -> tuple[int, list[Row]]:
    """The number of lines above the table, and its rows."""
    text = EXPONENT.sub("e", SPREADSHEET_ERROR.sub("nan", "\n".join(lines)))  # #N/A is no comment.
    bare = COMMENT.sub("", BARE_EXPONENT.sub(r"\1e", text)).split("\n")
    delimiter = delimiter_of([line for line in bare if re.search(r"\d", line)] or [""])
    split_lines = {n: cells for n, line in enumerate(bare) if (cells := split(line, delimiter))}
    rows = [(f"line {n + 1}", cells) for n, cells in split_lines.items()]
    start = next((i for i, (_, cells) in enumerate(rows) if is_data(cells)), None)
    if start is None:
        return 0, []
    width = usual_width(rows[start:])
    while start and is_spoilt(rows[start - 1][1], width):
        start -= 1
    return list(split_lines)[start], rows[start:]


def transposed(rows: list[Row]) -> tuple[list[str], list[Row]]:
    """A header and rows, from a file with one line for each quantity."""
    if max(len(cells) for _, cells in rows) > MOST_LINES:
        raise InputError(f"it is over the limit of {MOST_LINES:,} samples. Save it as .npy.")
    columns = [*map(list, zip_longest(*(cells for _, cells in rows), fillvalue=""))]
    labelled = all(value_of(cell) is None for cell in columns[0])
    header = [";".join(columns.pop(0))] if labelled else []
    return header, [(f"sample {n}", cells) for n, cells in enumerate(columns, 1)]


def numbers_in(rows: list[Row], width: int, places: list[int]) -> Field:
    table, marks = [], {}
    for where, cells in rows:
        if len(cells) > width:
            raise InputError(f"{where} has {len(cells)} columns, and most have {width}. Fix it.")
        for i in places:
            cell = cells[i] if i < len(cells) else ""
            if (value := value_of(cell)) is None or not cmath.isfinite(value):
                fault = (
                    f"{excerpt(cell)} is not a finite number"
                    if cell
                    else f"column {i + 1} is missing"
                )
                raise InputError(
                    f"{where}: {fault}. Fill it in, remove the line, or skip that column with "
                    "`columns:`."
                )
            table.append(value)
            marks["," if "," in cell else "." if "." in cell else ""] = where
    if {",", "."} <= marks.keys():
        raise InputError(
            f"{marks[',']} has a comma in a number and {marks['.']} has a point, so one "
            "of them may mark thousands. Use one decimal mark, and no thousands marks."
        )
    return np.array(table).reshape(len(rows), -1)
