"""The keys of `initial: {file: …}`."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, WithJsonSchema

from hirota.errors import InputError
from hirota.study.config.values import Factor, Number, Section, as_list, one_of
from hirota.study.samples.roles import BLANK, Role, require_roles

ROLES = [role.value for role in Role]


def _filled_in(columns: Any) -> Any:
    """A suggested line must be completed before it is used."""
    words = [*columns, *columns.values()] if isinstance(columns, dict) else as_list(columns)
    if BLANK in words:
        raise InputError(f"fill in each {BLANK} with one of {', '.join(ROLES)}.")
    return columns if isinstance(columns, dict) else words


def _name_or_number(column: Any) -> int | str:
    if not isinstance(column, str | int):
        raise InputError("give one column's name, or its number from 1.")
    return int(column) if re.fullmatch(r"[0-9]{1,9}", str(column)) else column


def _complete(columns: Any) -> Any:
    require_roles(columns)
    return columns


RoleName = Annotated[str, one_of("column", ROLES), WithJsonSchema({"enum": ROLES})]
Column = Annotated[int | str, BeforeValidator(_name_or_number)]
Columns = Annotated[
    Annotated[list[RoleName], Tag("<list>")] | Annotated[dict[RoleName, Column], Tag("<mapping>")],
    Discriminator(lambda value: "<mapping>" if isinstance(value, dict) else "<list>"),
    BeforeValidator(_filled_in),
    AfterValidator(_complete),
]


class SampleFile(Section):
    file: str = Field(description="Text, .npy, .npz, .mat or a run, relative to the config.")
    columns: Columns | None = Field(
        None,
        description="A role for each column, or `role: name or number` for those that are used.",
    )
    x_scale: Factor = Field(1, description="x = x_scale × the file's x + x_shift.")
    x_shift: Number = Field(0, description="Added to x after x_scale, in the domain's units.")
    scale: Factor = Field(1, description="Multiplies the complex values, not the intensity.")
    phase_scale: Factor | None = Field(None, description="Multiplies a column of phases.")
    pad: bool = Field(False, description="Fill the rest of the domain with zeros.")
