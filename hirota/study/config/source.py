"""Where a study's settings come from: a file, or the dictionary that Snakemake has filled."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from hirota.errors import InputError
from hirota.study.config.document import Document


class FileSource(Document):
    def locate(self, name: str) -> Path:
        """A file that the config names."""
        return self.path.absolute().parent / name


class MappingSource:
    """Like a file's, its scalars are text. It has no lines, and no folder of its own."""

    def __init__(self, config: Mapping[Any, Any]) -> None:
        self.data: dict[str, Any] = _as_text(config)

    def fault(self, place: Sequence[str | int], message: str) -> InputError:
        key = ".".join(part[:64] for part in place if isinstance(part, str))
        return InputError(f"the config, at {key}: {message}" if key else f"the config: {message}")

    def locate(self, name: str) -> Path:
        """In the working folder, or in the one where the command was given, which is in $PWD."""
        places = (Path(folder, name).resolve() for folder in (".", os.environ.get("PWD", ".")))
        found = list(dict.fromkeys(place for place in places if place.exists()))
        if len(found) == 1:
            return found[0]
        problem = f"is both {found[0]} and {found[1]}" if found else "is not in the working folder"
        raise InputError(
            f"the file {name!r} {problem}, and Snakemake does not say where a --configfile lies. "
            "Give the file's full path, or run: hirota run YOUR_CONFIG.yaml -d FOLDER"
        )


Source = FileSource | MappingSource


def _as_text(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _as_text(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_as_text(item) for item in value]
    return None if value is None else str(value)
