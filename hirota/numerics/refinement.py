"""What a sequence of grids refines."""

from enum import StrEnum


class Refined(StrEnum):
    """The steps alone with J fixed, the points alone with N fixed, or both together."""

    STEPS = "steps"
    POINTS = "points"
    BOTH = "both"
