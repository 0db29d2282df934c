"""The keys of `initial: {file: …}`."""

from typing import Annotated

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    WithJsonSchema,
)

from hirota.study.config.values import Factor, Number, Section, as_list, one_of
from hirota.study.samples.roles import ROLES, require_roles

Role = Annotated[str, one_of("column", ROLES), WithJsonSchema({"enum": [*ROLES]})]


class SampleFile(Section):
    file: str = Field(
        description="Text, .npy, .mat or an earlier run's .npz, relative to the config."
    )
    columns: (
        Annotated[list[Role], BeforeValidator(as_list), AfterValidator(require_roles)] | None
    ) = Field(None, description="What each column holds. It overrules the file's header.")
    x_scale: Factor = Field(1, description="x = x_scale × the file's x + x_shift.")
    x_shift: Number = Field(0, description="Added to x after x_scale, in the domain's units.")
    scale: Factor = Field(1, description="Multiplies the complex values, not the intensity.")
    phase_scale: Factor = Field(1, description="Multiplies a column of phases.")
    pad: bool = Field(False, description="Fill the rest of the domain with zeros.")
