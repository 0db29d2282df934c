"""The columns of a file of any format, before their meaning is known."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from hirota.errors import InputError
from hirota.numerics.grid import Field
from hirota.study.samples.vocabulary import plain
from hirota.study.text import excerpt

LEAST_SAMPLES = 8
# The key `columns`: a role for each column, or a name or number for each role.
Columns = Sequence[str] | Mapping[str, int | str]


@dataclass(frozen=True)
class Sheet:
    """Columns by their place in the file, from 0, without the empty ones."""

    names: dict[int, str]  # With their units, and "" where there is none.
    labels: dict[int, str]  # What `columns:` may call them.
    first: list[str]  # The first row, as it was read.
    numbers: Callable[[list[int]], Field]  # Only the columns that are asked for must hold numbers.
    counted: bool = False  # Whether the first column numbers the rows.
    titled: bool = False  # Whether the names may be only the words of a title.
    remarks: str = ""  # All the file's text: titles, comments, and the names of arrays.

    def find(self, column: int | str) -> list[int]:
        """The places of this number or name. A name's letter case and unit may be left out."""
        if isinstance(column, int):
            searches = [[place for place in self.labels if place == column - 1]]
        else:
            labels = {place: label for place, label in self.labels.items() if label}
            searches = [
                [place for place, label in labels.items() if label == column],
                [place for place, label in labels.items() if plain(label) == plain(column)],
                [place for place in labels if plain(labels[place]).startswith(plain(column) + "/")],
            ]
        if not any(searches):
            raise InputError(f"it has no column {excerpt(column)}. Choose from {self.listing()}.")
        return next(filter(None, searches))

    def caption(self, place: int) -> str:
        """The column's number and name."""
        label = self.labels[place]
        return f"{place + 1} {excerpt(label)}" if label else str(place + 1)

    def listing(self) -> str:
        """The captions of the first columns."""
        shown = ", ".join(map(self.caption, list(self.labels)[:12]))
        return shown + (", …" if len(self.labels) > 12 else "")
