"""A config's `method`: a built-in one, or one from the user's file.

That file is the only code that a config runs.
"""

import sys
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from types import ModuleType

from hirota.errors import InputError, suggest
from hirota.numerics.methods import as_method
from hirota.numerics.methods.guard import blaming
from hirota.numerics.methods.method import Method


def build_method(setting: str | Mapping[str, str]) -> Method:
    """From a name, or from a `file`, its `sha256`, and the `name` of a Method in it."""
    if isinstance(setting, str):
        return as_method(setting)
    file = setting["file"]
    name = setting["name"]
    found = _methods(file, setting["sha256"])
    if name not in found:
        if found:
            fix = suggest(name, found)
        else:
            fix = 'Add a line such as `mine = hirota.Method("mine", levels, 2, 2)`.'
        raise InputError(f"{file} defines no hirota.Method named {name!r}. {fix}")
    return found[name]


@cache
def _methods(file: str, sha256: str) -> dict[str, Method]:
    """By their own names and by those of their variables.

    The source is compiled here because an import would trust cached bytecode after a quick edit.
    """
    source = Path(file).read_bytes()
    module = ModuleType(f"scheme_{sha256[:16]}")
    module.__file__ = file
    sys.modules[module.__name__] = module  # Dataclasses look themselves up there.
    with blaming(file):
        exec(compile(source, file, "exec"), vars(module))
    found = {name: value for name, value in vars(module).items() if isinstance(value, Method)}
    return {method.name: method for method in found.values()} | found
