"""From an experiment's settings, as plain data, to a Problem."""

from collections.abc import Iterator, Mapping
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
    try:
        yield
    except InputError as error:
        raise SettingError(key, str(error)) from None


@lru_cache(maxsize=8)
def _samples(domain: tuple[float, float], file: str, sha256: str, **options: Any) -> Any:
    """Experiments that share a file read it once. The digest tells when it has changed."""
    from hirota.study.samples.samples import Samples

    return Samples(Path(file), domain, **options)


def build_problem(settings: Mapping[str, Any]) -> Problem:
    """The readers of formulas and files are imported only for the jobs that need them."""
    with blame("equation"):
        equation = Equation(**settings["equation"])
    domain: Any = settings.get("domain")
    constants = settings.get("constants", {})
    functions: dict[str, Any] = {}
    for key in ("exact", "initial", "forcing"):
        if (given := settings.get(key)) is None:
            continue
        with blame(key):
            if isinstance(given, str):
                from hirota.study.formulas.formula import Formula, InitialFormula
                from hirota.study.formulas.manufactured import ExactFormula

                function: Any
                if key == "exact":
                    final_time = settings["final_time"]
                    function = ExactFormula(given, equation, constants, domain, final_time)
                    functions["forcing"] = Formula(given, equation, constants, forcing=True)
                else:
                    kind = InitialFormula if key == "initial" else Formula
                    function = kind(given, equation, constants)
            elif key == "exact":
                parameters = {name: value for name, value in given.items() if name != "kind"}
                function = KINDS[given["kind"]](equation, **parameters)
            else:
                columns = tuple(given.get("columns", ()))  # The cache cannot hash a list.
                function = _samples(interval(domain), **given | {"columns": columns})
            functions[key] = function
    with blame("domain"):
        return Problem(equation, domain, settings["final_time"], **functions)
