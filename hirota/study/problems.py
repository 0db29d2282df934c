"""From an experiment's settings, as plain data, to a Problem."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

from hirota.errors import InputError
from hirota.numerics.equation import Equation
from hirota.numerics.exact import KINDS
from hirota.numerics.problem import Problem, interval


class SettingError(InputError):
    """An error that is the fault of one key."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


@contextmanager
def blame(key: str) -> Iterator[None]:
    """Lay any error in the input at this key."""
    try:
        yield
    except InputError as error:
        raise SettingError(key, str(error)) from None


def build_problem(settings: Mapping[str, Any]) -> Problem:
    """The problem that an experiment's settings, as JSON, describe."""
    with blame("equation"):
        equation = Equation(**settings["equation"])
    functions: dict[str, Callable[..., Any]] = {}
    for key in ("exact", "initial", "forcing"):
        given = settings.get(key)
        with blame(key):
            if isinstance(given, str):
                functions |= _formulas(key, equation, settings)
            elif given and key == "exact":
                parameters = {name: value for name, value in given.items() if name != "kind"}
                functions[key] = KINDS[given["kind"]](equation, **parameters)
            elif given:
                functions[key] = _samples(interval(settings["domain"]), json.dumps(given))
    with blame("domain"):
        return Problem(equation, settings["domain"], settings["final_time"], **functions)


def _formulas(
    key: str, equation: Equation, settings: Mapping[str, Any]
) -> dict[str, Callable[..., Any]]:
    """The functions that one key's formula gives. Only jobs with a formula import its reader."""
    from hirota.study.formulas.formula import Formula, InitialFormula
    from hirota.study.formulas.manufactured import ExactFormula

    text = settings[key]
    constants = settings.get("constants", {})
    if key == "initial":
        return {key: InitialFormula(text, equation, constants)}
    if key == "forcing":
        return {key: Formula(text, equation, constants)}
    exact = ExactFormula(text, equation, constants, settings["domain"], settings["final_time"])
    return {"exact": exact, "forcing": Formula(text, equation, constants, forcing=True)}


@lru_cache(maxsize=8)
def _samples(domain: tuple[float, float], keys_as_json: str) -> Callable[..., Any]:
    """Experiments that share a file read it once. Its digest tells when it has changed."""
    from hirota.study.samples.samples import Samples

    keys = json.loads(keys_as_json)
    del keys["sha256"]
    return Samples(Path(keys.pop("file")), domain, **keys)
