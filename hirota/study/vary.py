"""An experiment's `vary:`, written out as one plain experiment for each combination."""

import copy
import math
from collections.abc import Iterator
from itertools import product
from typing import Any

from pydantic import BaseModel

from hirota.errors import InputError
from hirota.study.text import excerpt

MOST_COMBINATIONS = 5000
Choice = dict[str, Any]  # A value for each varied key.


def lookup(mapping: Any, key: str) -> str:
    """The mapping's own spelling of the key: an exact one, or else one in other letter case."""
    return key if key in mapping else next((k for k in mapping if k.lower() == key.lower()), key)


def variants(experiment: Any) -> Iterator[tuple[Choice, Any]]:
    """From an experiment as the config has it, before it is validated."""
    vary = experiment.get(lookup(experiment, "vary")) if isinstance(experiment, dict) else None
    if vary is None:
        yield {}, experiment
        return
    if not isinstance(vary, dict) or not all(isinstance(v, list) and v for v in vary.values()):
        raise InputError("give a list of values for each key, as in `equation.delta: [1, 2]`.")
    if math.prod(map(len, vary.values())) > MOST_COMBINATIONS:
        raise InputError(f"over the limit of {MOST_COMBINATIONS:,} combinations. Split the study.")
    for values in product(*vary.values()):
        variant, choice = copy.deepcopy(experiment), dict(zip(vary, values, strict=True))
        for key, value in choice.items():
            _assign(variant, key, value)
        yield choice, variant


def _assign(place: Any, key: str, value: Any) -> None:
    """A key is a path with dots, in which a number picks an item of a list, counting from 0."""
    *parents, last = parts = key.split(".")
    refusal = InputError(
        f"{excerpt(key)} cannot be varied. Give `method`, or one number of the experiment, such as "
        "equation.delta, exact.amplitude, constants.a or domain.1."
    )
    if parts[0].lower() in ("nu", "vary", "published") or (
        key.lower() != "method" and not isinstance(value, str)
    ):
        raise refusal
    try:
        for part in parents:
            place = place[int(part) if isinstance(place, list) else lookup(place, part)]
        place[int(last) if isinstance(place, list) else lookup(place, last)] = value
    except (LookupError, TypeError, ValueError):
        raise refusal from None


def number_at(settings: Any, key: str) -> tuple[str, float]:
    """The key's standard spelling, and its value among an experiment's validated settings."""
    path = []
    for part in key.split("."):
        settings = dict(settings) if isinstance(settings, BaseModel) else settings
        index = lookup(settings, part) if isinstance(settings, dict) else int(part)
        settings = settings[index]
        path.append(str(index))
    if isinstance(settings, bool) or not isinstance(settings, int | float):
        raise InputError(f"{excerpt(key)} is not a number. Vary a constant that it uses instead.")
    return ".".join(path), settings
