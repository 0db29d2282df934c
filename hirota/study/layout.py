"""What a config asks to be shown of its runs. None of it changes a run."""

from dataclasses import dataclass, field
from enum import StrEnum

from hirota.errors import InputError
from hirota.numerics.problem import Problem
from hirota.numerics.refinement import Refined


class GridKey(StrEnum):
    """The keys by which a config gives its grids."""

    NU = "nu"
    STEPS = "steps"
    TAU = "tau"
    POINTS = "points"
    H = "h"


class ErrorAt(StrEnum):
    """The largest error over all time levels, or the error at T."""

    ALL = "all"
    FINAL = "final"


def errors_measured_at(chosen: ErrorAt | None, problem: Problem) -> ErrorAt:
    """The user's choice, or else all that can be measured."""
    if problem.exact is not None:
        return chosen or ErrorAt.ALL
    if chosen == ErrorAt.ALL:
        raise InputError(
            "with no exact solution, the error is known at the final time only. Remove error_at."
        )
    return ErrorAt.FINAL


class Style(StrEnum):
    """Boxed as in the paper, or with the rules of the LaTeX package booktabs."""

    PAPER = "paper"
    BOOKTABS = "booktabs"


@dataclass(frozen=True)
class Layout:
    """How one series is measured and labelled. A series is one problem and method for several ν."""

    experiment: str
    varied: dict[str, str | int | float] = field(default_factory=dict)  # Its values of `vary`.
    refined: Refined = Refined.BOTH
    given: tuple[GridKey, ...] = (GridKey.NU,)
    error_at: ErrorAt = ErrorAt.ALL
    norms: tuple[str, ...] = ("max",)
    drifts: tuple[str, ...] = ()  # The invariants whose drift is tabulated.

    @property
    def norm(self) -> str:
        """The norm of the plots, and of the published errors."""
        return self.norms[0]

    @property
    def time_key(self) -> GridKey:
        """Whether the config speaks of τ or of N."""
        return GridKey.TAU if GridKey.TAU in self.given else GridKey.STEPS

    @property
    def space_key(self) -> GridKey:
        """Whether the config speaks of h or of J."""
        return GridKey.H if GridKey.H in self.given else GridKey.POINTS

    @property
    def row_keys(self) -> list[GridKey]:
        """What labels the rows. The rate is the order in the last of these."""
        if GridKey.NU in self.given:
            return [GridKey.NU]
        if self.refined == Refined.STEPS:
            return [self.time_key]
        if self.refined == Refined.POINTS:
            return [self.space_key]
        return [self.time_key, self.space_key]


@dataclass(frozen=True)
class TableLayout:
    """How a table is typeset."""

    style: Style = Style.PAPER
    caption: str | None = None  # Plain text.
    latex_caption: str | None = None
    label: str | None = None
