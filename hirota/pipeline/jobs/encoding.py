"""Dataclasses to JSON data and back, guided by their annotations."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

Record = TypeVar("Record")
_annotations: Callable[[type], dict[str, Any]] = cache(get_type_hints)


def encode(value: object, *, compared_only: bool = False) -> Any:
    """As JSON data. With `compared_only`, a field with `compare=False` is left out."""
    if is_dataclass(value):
        kept = [field for field in fields(value) if field.compare or not compared_only]
        value = {field.name: getattr(value, field.name) for field in kept}
    if isinstance(value, dict):
        return {str(key): encode(item, compared_only=compared_only) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [encode(item, compared_only=compared_only) for item in value]
    return value


def decode(record: type[Record], data: dict[str, Any]) -> Record:
    """The dataclass that `encode` turned into this data."""
    annotations = _annotations(record)
    return record(**{name: _decoded(annotations[name], item) for name, item in data.items()})


def _decoded(annotation: Any, data: Any) -> Any:
    container = get_origin(annotation)
    parts = get_args(annotation)
    if data is None:
        return None
    if container is UnionType:
        choices = [part for part in parts if part is not NoneType]
        # A union of several types may hold only what JSON has.
        return _decoded(choices[0], data) if len(choices) == 1 else data
    if container is dict:
        return {parts[0](key): _decoded(parts[1], item) for key, item in data.items()}
    if container is tuple and parts[-1] is not ...:
        return tuple(_decoded(part, item) for part, item in zip(parts, data, strict=True))
    if container in (list, tuple):
        return container(_decoded(parts[0], item) for item in data)
    if isinstance(annotation, type) and is_dataclass(annotation):
        return decode(annotation, data)
    if isinstance(annotation, type) and issubclass(annotation, Enum):
        return annotation(data)
    return data
