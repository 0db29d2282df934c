"""The complex samples that a file holds, and an account of how they were read."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hirota.errors import InputError
from hirota.numerics.grid import Field, Reals
from hirota.study.samples.formats import MOST_MEGABYTES, read_sheet
from hirota.study.samples.meaning import Places, advice, header_places, phase_doubts, stated_places
from hirota.study.samples.roles import Role
from hirota.study.samples.sheet import LEAST_SAMPLES, Columns, Sheet
from hirota.study.samples.vocabulary import hint_of, radians_in
from hirota.study.text import read_bytes

BACKGROUND = 0.1  # How far noise may take a modulus below zero, as a share of the peak.
SIGNED = 1.5  # An amplitude with a sign falls about as far as it rises. Decibels fall much further.
Table = dict[Role, Field]


@dataclass(frozen=True)
class Pulse:
    x: Reals  # In increasing order.
    values: Field
    reading: str
    doubt: str | None


def read_pulse(path: Path, columns: Columns = (), phase_scale: float | None = None) -> Pulse:
    """The file's samples, with a doubt unless their meaning is stated or fully understood."""
    data = read_bytes(path, MOST_MEGABYTES)
    try:
        return _pulse(read_sheet(path, data, columns), columns, phase_scale)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _pulse(sheet: Sheet, columns: Columns, phase_scale: float | None) -> Pulse:
    places, doubts = stated_places(sheet, columns) if columns else header_places(sheet)
    table = _table(sheet, places)
    if not columns:
        _require_axis(sheet, places, table)
        if not sheet.remarks and Role.VALUE in table and table[Role.VALUE].imag.any():
            doubts = []  # With no text to say otherwise, complex numbers are the field.
    elif _is_monotonic(table[Role.X][1:]) and not _is_monotonic(table[Role.X]):
        # Metadata without words, such as the number of samples and their spacing.
        table = {role: column[1:] for role, column in table.items()}
        doubts.append("The first row is out of order, and was left out. Remove it, or sort it in.")
    reading = ", ".join(
        f"{role} from column {sheet.caption(place)}" for role, place in places.items()
    )
    if Role.PHASE in places:
        name = sheet.names[places[Role.PHASE]]
        unit = radians_in(name)
        if unit != 1:
            reading += f" in units of {unit:.4g} rad"
        if phase_scale in (None, -1):  # A sign is not a unit.
            phase = table[Role.PHASE].real[table[Role.X].real.argsort()]
            doubts += phase_doubts(name, phase, sheet.remarks)
        table[Role.PHASE] *= unit * (phase_scale or 1)
    elif phase_scale not in (None, 1):
        raise InputError("it has no column of phases. Remove phase_scale, or give columns.")
    doubts += _negative_modulus(table, stated=bool(columns))
    x, values = _sorted(table[Role.X], _values(table))
    return Pulse(x, values, reading, " ".join(doubts) or None)


def _is_monotonic(column: Field) -> bool:
    steps = np.diff(column.real)
    return bool((steps > 0).all() or (steps < 0).all())


def _table(sheet: Sheet, places: Places) -> Table:
    """The numbers in each column that is used."""
    numbers = sheet.numbers(list(places.values()))
    finite = np.isfinite(numbers).all(axis=1)
    if not finite.all():
        raise InputError(
            f"sample {finite.argmin() + 1} is NaN or infinite. Fill it in, or remove it."
        )
    table = dict(zip(places, numbers.T, strict=True))
    for role, column in table.items():
        may_be_complex = len(table) == 2 and role not in (Role.X, Role.INTENSITY)
        if column.imag.any() and not may_be_complex:
            raise InputError(
                f"the column for {role} must be real, but holds complex numbers. "
                "Give `columns:`, with value for that column."
            )
    return table


def _require_axis(sheet: Sheet, places: Places, table: Table) -> None:
    """Refuse a column for x that is not the axis of all the others."""
    axis = places[Role.X]
    x = table[Role.X]
    in_order = (np.diff(x.real) >= 0).all() or (np.diff(x.real) <= 0).all()
    if not in_order and x.size >= LEAST_SAMPLES and any(map(_is_monotonic, table.values())):
        column = f"column {axis + 1}" if axis else "the first column"
        line = advice(sheet, trust_names=False)
        raise InputError(f"{column} is not in order, as x would be. {line}")
    for place, name in sheet.names.items():
        is_twin = place > axis and name == sheet.names[axis] and hint_of(name) is Role.X
        if not is_twin or place in places.values():
            continue
        if not np.array_equal(sheet.numbers([place])[:, 0], x):
            raise InputError(
                f"columns {axis + 1} and {place + 1} are two different axes. "
                "Interpolate the values onto one of them."
            )


def _values(table: Table) -> Field:
    """The field, from columns whose phase is in radians."""
    if Role.VALUE in table:
        return table[Role.VALUE]
    if Role.RE in table:
        return table[Role.RE] + 1j * table.get(Role.IM, 0)
    if Role.INTENSITY in table:
        size = np.sqrt(table[Role.INTENSITY].real.clip(0)) + 0j
    else:
        size = table[Role.AMPLITUDE]
    return np.asarray(size * np.exp(1j * table.get(Role.PHASE, 0)))


def _negative_modulus(table: Table, stated: bool) -> list[str]:
    """Refuse one that is well below zero. Only a stated amplitude with a sign gets by, in doubt."""
    role = Role.INTENSITY if Role.INTENSITY in table else Role.AMPLITUDE
    if role not in table or table[role].imag.any():
        return []
    least = table[role].real.min()
    peak = table[role].real.max()
    if least >= -BACKGROUND * peak:
        return []
    message = (
        f"the {role} falls to {least:g}, too far below zero to be noise. Convert it if it is in "
        "dB. A real field with a sign is a `value` in `columns:`."
    )
    if stated and role is Role.AMPLITUDE and least >= -SIGNED * peak:
        return [f"It keeps its sign, though {message}"]
    raise InputError(message)


def _sorted(x: Field, values: Field) -> tuple[Reals, Field]:
    """In increasing order of x, without repeated rows."""
    x, values = np.unique(np.column_stack((x, values)), axis=0).T
    repeated = x.real[1:][np.diff(x) == 0]
    if repeated.size:
        raise InputError(
            f"x = {repeated[0]:g} has two values. Remove one, save x with more digits, or name "
            "the right column with `columns:`."
        )
    return x.real, np.ascontiguousarray(values)
