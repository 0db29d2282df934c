"""What is known about a problem's data: its record in a run, and what its readers had to say."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, NotRequired, Protocol, TypedDict, runtime_checkable

from hirota.numerics.exact.wave import Wave
from hirota.numerics.problem import Problem

# A known wave's kind and parameters, a function's name or formula, or None for no function.
FunctionRecord = dict[str, Any] | str | None


class ProblemRecord(TypedDict):
    """A problem as plain data, as a run stores it."""

    equation: dict[str, float]
    domain: list[float]
    final_time: float
    exact: FunctionRecord
    initial: FunctionRecord
    forcing: FunctionRecord
    noise: NotRequired[float]


@runtime_checkable
class Noted(Protocol):
    """Data that says how it came about: how a file was read, or a forcing derived."""

    @property
    def notes(self) -> tuple[str, ...]: ...


@runtime_checkable
class Flawed(Protocol):
    """Data with warnings, by kind, that its reader could give before any run."""

    @property
    def flaws(self) -> Mapping[str, str]: ...


@runtime_checkable
class Sampled(Protocol):
    """Data interpolated from samples. Only it knows their noise, and how far their ends differ."""

    noise: float
    jump: float


def describe(problem: Problem) -> ProblemRecord:
    """The problem as plain data."""
    record = ProblemRecord(
        equation=asdict(problem.equation),
        domain=list(problem.domain),
        final_time=problem.final_time,
        exact=_describe_function(problem.exact),
        initial=_describe_function(problem.initial),
        forcing=_describe_function(problem.forcing),
    )
    if isinstance(problem.initial, Sampled) and problem.initial.noise:
        record["noise"] = problem.initial.noise
    return record


def notes(problem: Problem) -> list[str]:
    """Every note on the problem's data, once."""
    found: list[str] = []
    for function in (problem.exact, problem.initial, problem.forcing):
        if isinstance(function, Noted):
            found += [note for note in function.notes if note not in found]
    return found


def flaws(problem: Problem) -> dict[str, str]:
    """The warnings about the problem's data, by kind."""
    found: dict[str, str] = {}
    for function in (problem.forcing, problem.initial, problem.exact):
        if isinstance(function, Flawed):
            found.update(function.flaws)
    return found


def _describe_function(function: object) -> FunctionRecord:
    if function is None:
        return None
    if not isinstance(function, Wave):
        return str(getattr(function, "__name__", type(function).__name__))
    record: dict[str, Any] = {"kind": function.kind}
    for name, value in asdict(function).items():
        if name != "equation":
            record[name] = list(value) if isinstance(value, tuple) else value
    return record
