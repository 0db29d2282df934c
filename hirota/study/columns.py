"""Columns of numbers in CSV or whitespace text."""

import cmath
import csv
import re
from collections import Counter

import numpy as np

from hirota.errors import InputError
from hirota.numerics.grid import Field
from hirota.study.text import excerpt, plain

MOST_LINES = 300_000
LAYOUT = "Give the columns x, re, im, or x and one real or complex value."
COMMENT = re.compile(r"[#%!]|//")
SPREADSHEET_ERROR = re.compile(r"#(N/A|(DIV/0|VALUE|REF|NUM|NULL)!|NAME\?)")
DECIMAL = r"(?:\d{1,40}(?:[.,]\d{0,40})?|\.\d{1,40})(?:[eE][+-]?\d{1,4})?"
FORTRAN_COMPLEX = re.compile(rf"\( *([+-]?{DECIMAL}) *, *([+-]?{DECIMAL}) *\)")
SPACED_COMPLEX = re.compile(rf"(?<=[\d.]) {{1,3}}([+-]) {{0,3}}({DECIMAL}\*?[ijIJ])\b")
ROLES = {
    "x": re.compile(r"x\b|x_|pos"),
    "re": re.compile(r"(\w+[_ .])?re(al)?(\b|_)"),
    "im": re.compile(r"(\w+[_ .])?im(ag|aginary)?(\b|_)"),
}
OTHER_MEANING = re.compile(r"phase|arg|angle|intensity|power|index")


def value_of(cell: str) -> complex | None:
    text = cell.lower().replace(",", ".").replace("+-", "-").replace("*i", "i")
    # Python would take 1_0 for ten, and a spreadsheet's negative (1) for one.
    if "_" in text or re.fullmatch(r"\([^ij]*\)", text) or not re.search(r"\d|nan|inf", text):
        return None
    try:
        return complex(re.sub(r"i(?=\)?$)", "j", text))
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
    line = joined(line[:10_000])
    if delimiter == " ":
        line = " ".join(line.split())
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    cells = [cell.strip(" \t'") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def is_data(cells: list[str]) -> bool:
    """Whether the table starts here. A first row with one bad cell is data, and is refused."""
    numbers = [value_of(cell) is not None for cell in cells]
    return len(cells) > 1 and 2 * sum(numbers) + numbers[0] > len(cells)


def is_spoilt(cells: list[str], width: int) -> bool:
    """Whether a line above the table is a row gone wrong, and not a title such as "Run 3"."""
    measured = (value_of(cell) is not None and not cell.isdigit() for cell in cells)
    return len(cells) == width and (any(measured) or not any(map(str.isalpha, "".join(cells))))


def chosen_columns(header: list[str], used: list[int]) -> list[int]:
    """The places of x and the values: by name where the header gives them, or else in order."""
    names = {i: header[i].lower() for i in used if i < len(header)}
    found = {
        role: [i for i, name in names.items() if pattern.match(name)]
        for role, pattern in ROLES.items()
    }
    if all(len(places) == 1 for places in found.values()):
        return [places[0] for places in found.values()]
    if len(found["x"]) == 1:
        used = found["x"] + [
            i for i in used if i not in found["x"] and (i > found["x"][0] or names[i])
        ]
    odd = [name for i, name in names.items() if i in used and OTHER_MEANING.match(name)]
    odd += [names[i] for i in used[:2] if i in found["im"]]
    if odd:
        raise InputError(f"the column {odd[0]!r} is not what its place calls for. {LAYOUT}")
    if len(used) not in (2, 3):
        mend = " With decimal commas, separate the columns by semicolons." if len(used) > 3 else ""
        raise InputError(f"it has {len(used)} columns. {LAYOUT}{mend}")
    return used


def read_columns(text: str) -> Field:
    """One row for each sample: x, then one or two values."""
    if text.count("\n") > MOST_LINES:
        raise InputError(f"it is over the limit of {MOST_LINES:,} lines. Save it as .npy.")
    text = SPREADSHEET_ERROR.sub("nan", text)  # Not a comment.
    lines = [
        (n, line) for n, line in enumerate(plain("." + text)[1:].split("\n"), 1) if line.strip()
    ]
    bare = [(n, COMMENT.split(line, maxsplit=1)[0]) for n, line in lines]
    numeric = [line for _, line in bare if re.search(r"\d", line)]
    delimiter = delimiter_of(numeric or [""])
    rows = [(n, cells) for n, line in bare if (cells := split(line, delimiter))]
    start = next((i for i, (_, cells) in enumerate(rows) if is_data(cells)), None)
    if start is None:
        raise InputError(f"it has no rows of two or more numbers. {LAYOUT}")
    width = Counter(len(cells) for _, cells in rows[start:]).most_common(1)[0][0]
    while start and is_spoilt(rows[start - 1][1], width):
        start -= 1
    first, rows = rows[start][0], rows[start:]
    above = [split(line.lstrip("#%!/ "), delimiter) for n, line in lines if n < first]
    header = next((cells for cells in reversed(above) if len(cells) == width), [])
    if width == 2 and above and len(above[-1]) == 3 and ROLES["im"].match(above[-1][2].lower()):
        raise InputError(f"the column {above[-1][2]!r} has no values. Fill it in, or remove it.")
    if rows[0][1] == ["0", "1", "2"][:width] and any(value_of(row[0]) == 0 for _, row in rows[1:]):
        rows = rows[1:]  # The column numbers that pandas writes in place of names.

    used = [i for i in range(width) if any(cells[i : i + 1] not in ([], [""]) for _, cells in rows)]
    columns = chosen_columns(header, used)
    table, marks = [], {}
    for n, cells in rows:
        if len(cells) > width:
            raise InputError(
                f"line {n} has {len(cells)} columns, and most have {width}. Mend that line."
            )
        for i in columns:
            cell = cells[i] if i < len(cells) else ""
            if (value := value_of(cell)) is None or not cmath.isfinite(value):
                fault = (
                    f"{excerpt(cell)} is not a finite number"
                    if cell
                    else f"column {i + 1} is missing"
                )
                raise InputError(f"line {n}: {fault}. Fill it in, or remove the line.")
            table.append(value)
            marks["," if "," in cell else "." if "." in cell else ""] = n
    if {",", "."} <= marks.keys():
        raise InputError(
            f"line {marks[',']} has a comma in a number and line {marks['.']} has a point, so one "
            "of them may mark thousands. Use one decimal mark, and no thousands marks."
        )
    return np.array(table).reshape(len(rows), -1)
