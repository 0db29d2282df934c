"""The complex samples that a file holds, and an account of how they were read."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hirota.errors import InputError
from hirota.numerics.grid import Field, Reals
from hirota.study.samples.delimited import Sheet
from hirota.study.samples.formats import MOST_MEGABYTES, read_sheet
from hirota.study.samples.roles import (
    DEFAULTS,
    ROLES,
    header_roles,
    likelier_roles,
    radians,
    role_of,
)
from hirota.study.text import excerpt, read_bytes

BACKGROUND = 0.1  # How far noise may take an intensity below zero, as a share of the peak.
MENTION = r"(?i)\b(intensi|phase|power\b(?! ?[:=])|wavelength(?! ?[:=]))"


@dataclass(frozen=True)
class Pulse:
    x: Reals  # In increasing order.
    values: Field
    reading: str
    doubt: str | None


def read_pulse(path: Path, columns: Sequence[str] = (), phase_scale: float = 1) -> Pulse:
    data = read_bytes(path, MOST_MEGABYTES)
    try:
        sheet = read_sheet(path, data)
        roles = list(columns) or header_roles(sheet.names, sheet.counted)
        if not roles or len(roles) != len(sheet.names):
            raise _question(sheet, columns)
        places = {role: i for i, role in enumerate(roles) if role != "skip"}
        table = sheet.numbers([*places.values()])
        if not (good := np.isfinite(table).all(axis=1)).all():
            raise InputError(
                f"sample {good.argmin() + 1} is NaN or infinite. Fill it in, or remove it."
            )
        unit = radians(sheet.names[places["phase"]]) if "phase" in places else 1
        if phase_scale != 1 and "phase" not in places:
            raise InputError("it has no column of phases. Remove phase_scale, or give columns.")
        x, values = _samples(dict(zip(places, table.T, strict=True)), unit * phase_scale)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    source = "as stated" if columns else "by its header" if any(sheet.names) else "by default"
    reading = f"columns {', '.join(roles)} ({source})"
    reading += f", phase in units of {unit:.4g} rad" if unit != 1 else ""
    doubt = None if columns else _doubt(sheet, roles, table)
    return Pulse(x, values, reading, doubt and f"{path.name} was read as {doubt}")


def _samples(columns: dict[str, Field], phase_unit: float) -> tuple[Reals, Field]:
    for role, column in columns.items():
        alone = len(columns) == 2 and role not in ("x", "intensity")
        if column.imag.any() and not alone:
            raise InputError(
                f"the column for {role} must be real, but holds complex numbers. "
                "Give `columns:`, with value for that column and skip for those not needed."
            )
    if "intensity" in columns:
        intensity = columns["intensity"].real
        if intensity.min() < -BACKGROUND * intensity.max():
            raise InputError(
                f"the intensity falls to {intensity.min():g}, too far below zero to be noise. "
                "Convert it if it is in dB, or say what the column holds with `columns:`."
            )
        columns["amplitude"] = np.sqrt(intensity.clip(0)) + 0j
    values = next(columns[role] for role in ("value", "re", "amplitude") if role in columns)
    values = values + 1j * columns.get("im", 0)
    values *= np.exp(1j * phase_unit * columns.get("phase", 0))
    x, values = np.unique(np.column_stack((columns["x"], values)), axis=0).T
    if (repeated := x[1:][np.diff(x) == 0].real).size:
        raise InputError(
            f"x = {repeated[0]:g} has two values. Remove one, save x with more digits, or name "
            "the right column with `columns:`."
        )
    return x.real, np.ascontiguousarray(values)


def _line(roles: Sequence[str]) -> str:
    return f"`columns: [{', '.join(roles[:40])}]`"


def _question(sheet: Sheet, columns: Sequence[str]) -> InputError:
    width = len(sheet.names)
    guess = DEFAULTS[min(width, 3)] + ["skip"] * (width - 3)
    if width == 2 and role_of(sheet.names[1]) == "intensity":
        guess = ["x", "intensity"]
    elif 2 < width <= 40:
        with suppress(InputError):
            guess = likelier_roles(sheet.numbers([*range(width)])) or guess
    cause = f"it has {width} columns, and "
    if columns:
        cause += f"`columns:` names {len(columns)}."
    elif any(sheet.names):
        cause += f"the header ({', '.join(map(excerpt, sheet.names[:12]))}) leaves their use open."
    else:
        cause += "no header says what they hold."
    if "other" in map(role_of, sheet.names[:40]):
        cause += " Samples must be in x or time, and not a spectrum or in dB."
    if all(re.fullmatch(r"[+-]?\d+", cell) for cell in sheet.first) and width > 3:
        cause += " With decimal commas, separate the columns by semicolons."
    return InputError(
        f"{cause} The first row was read as {' | '.join(cell[:40] for cell in sheet.first[:12])}. "
        f"Beside `file:`, put a line such as {_line(guess)}, choosing from {', '.join(ROLES)}."
    )


def _doubt(sheet: Sheet, roles: list[str], table: Field) -> str | None:
    """Why the default reading of unnamed columns may be the wrong one."""
    if {"re", "intensity", "phase"} & {
        *map(role_of, sheet.names)
    } or roles not in DEFAULTS.values():
        return None
    x, polar = table[:, 0].real, ["x", "intensity", "phase"][: len(roles)]
    other = likelier_roles(table) if len(roles) == 3 else None
    if not any(map(role_of, sheet.names)) and 100 < x.min() > x.max() / 4:
        sign = "its axis looks like that of a spectrum, which must first be transformed to time"
    elif other:
        sign = "its first column looks like row numbers"
        sign = sign if "skip" in other else "it looks like an intensity or amplitude and a phase"
    elif not any(map(role_of, sheet.names)) and re.search(MENTION, sheet.preamble):
        sign = "the text above the numbers speaks of intensity, power, phase or wavelength"
    else:
        return None
    return (
        f"{', '.join(roles)}, but {sign}. Say what it holds with a line such as "
        f"{_line(other or polar)} beside `file:`, or confirm this reading with {_line(roles)}."
    )
