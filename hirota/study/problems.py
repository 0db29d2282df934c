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
def _samples(path: str, digest: str, domain: tuple[float, float]) -> Any:
    """Experiments that share a file read it once. The digest tells when it has changed."""
    from hirota.study.samples import Samples

    return Samples(Path(path), domain)


def build_problem(settings: Mapping[str, Any]) -> Problem:
    """The readers of formulas and files are imported only for the jobs that need them."""
    with blame("equation"):
        equation = Equation(**settings["equation"])
    domain: Any = settings.get("domain")
    functions: dict[str, Any] = {}
    for key in ("exact", "initial", "forcing"):
        if (given := settings.get(key)) is None:
            continue
        with blame(key):
            if isinstance(given, str):
                from hirota.study.formula import Formula, InitialFormula

                function: Any = (InitialFormula if key == "initial" else Formula)(given, equation)
                if key == "exact":
                    functions["forcing"] = Formula(given, equation, forcing=True)
            elif key == "exact":
                parameters = {name: value for name, value in given.items() if name != "kind"}
                function = KINDS[given["kind"]](equation, **parameters)
            else:
                function = _samples(given["file"], given["sha256"], interval(domain))
            functions[key] = function
    with blame("domain"):
        return Problem(equation, domain, settings["final_time"], **functions)
