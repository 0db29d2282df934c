"""A sequence of grids, and what it refines."""

from collections.abc import Sequence
from enum import StrEnum

from hirota.errors import InputError

Grids = dict[int, tuple[int, int]]  # N and J for each ν, in increasing order of ν.


class Refined(StrEnum):
    """The steps alone with J fixed, the points alone with N fixed, or both together."""

    STEPS = "steps"
    POINTS = "points"
    BOTH = "both"


def pair_up(
    steps: Sequence[int], points: Sequence[int], names: tuple[str, str] = ("steps", "points")
) -> list[tuple[int, int]]:
    """(N, J) for each run, in the order given. One number holds for every run.

    `names` are what the user called the two lists.
    """
    if len(steps) == 1:
        steps = list(steps) * len(points)
    if len(points) == 1:
        points = list(points) * len(steps)
    if len(steps) != len(points):
        raise InputError(
            f"there are {len(steps)} values of {names[0]} and {len(points)} of {names[1]}. Give as "
            "many of each, or one number for the one that is fixed."
        )
    return list(zip(steps, points, strict=True))


def refined_by(pairs: Sequence[tuple[int, int]]) -> Refined:
    """What changes from one of these grids to the next."""
    if len(pairs) == 1:
        return Refined.BOTH
    if len({points for _, points in pairs}) == 1:
        return Refined.STEPS
    if len({steps for steps, _ in pairs}) == 1:
        return Refined.POINTS
    return Refined.BOTH


def by_nu(pairs: Sequence[tuple[int, int]], names: tuple[str, str] = ("steps", "points")) -> Grids:
    """A run's ν is its number of points, or its number of steps if the points are fixed."""
    in_time = refined_by(pairs) == Refined.STEPS
    grids = {}
    for steps, points in pairs:
        nu = steps if in_time else points
        if nu in grids:
            name = names[0] if in_time else names[1]
            raise InputError(f"a value of {name} is repeated. Remove it.")
        grids[nu] = (steps, points)
    return dict(sorted(grids.items()))
