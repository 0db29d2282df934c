"""The keys of a config. The descriptions here are what an editor shows."""

import json
import re
from contextvars import ContextVar
from dataclasses import MISSING, fields
from typing import Annotated, Any, Literal, Union

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    WithJsonSchema,
    create_model,
    model_validator,
)

from hirota.errors import InputError, choice, finite, suggest, whole
from hirota.numerics.discretization import LEAST_POINTS, MOST_POINTS, MOST_STEPS
from hirota.numerics.exact import KINDS
from hirota.numerics.exact.wave import Wave
from hirota.numerics.linear.step import BACKENDS
from hirota.numerics.methods import METHODS
from hirota.numerics.norms import NORMS
from hirota.study.formulas.formula import constant_name, number
from hirota.study.problems import SettingError, blame
from hirota.study.samples.roles import ROLES, require_roles
from hirota.study.text import excerpt

STYLES = ("paper", "booktabs")
NAME = r"[^\W_][\w.+-]{0,63}"
# Those of the experiment that is being validated. Pydantic hands nothing down to nested sections.
CONSTANTS: ContextVar[dict[str, float]] = ContextVar("constants")


def _number(value: Any) -> float:
    if value is None:
        raise InputError("the value is missing. Give a number.")
    if isinstance(value, list | dict):
        raise InputError(
            f"{excerpt(value)} is not one number. Give one, with a point for decimals."
        )
    return finite("it", number(str(value), CONSTANTS.get({})))


def _constants(given: Any) -> dict[str, float]:
    """Each may use those above it."""
    if not isinstance(given, dict):
        raise InputError("give entries of the form `name: number` here.")
    known = CONSTANTS.get()
    for name, value in given.items():
        with blame(name):
            known[constant_name(name, known)] = _number(value)
    return known


def _positive(value: float) -> float:
    if value <= 0:
        raise InputError(f"it must be positive, not {value:g}.")
    return value


def _nonzero(value: float) -> float:
    if value == 0:
        raise InputError("it must not be zero. Give a factor, or remove the key.")
    return value


def _list(value: Any) -> Any:
    """One value may stand for a list of it, and semicolons may separate the items."""
    items = value if isinstance(value, list) else [value]
    if len(items) == 1 and isinstance(items[0], str):
        return [item.strip() for item in items[0].split(";")]
    return items


def _pair(value: Any) -> Any:
    if len(items := _list(value)) != 2:
        raise InputError(
            f"give two numbers as [a, b], with points for decimals, not {excerpt(value)}."
        )
    return items


def _name(name: str) -> str:
    if not re.fullmatch(NAME, name) or ".." in name or len(name.encode()) > 128:
        raise InputError(
            f"the name {excerpt(name)} is not safe as a path. Use up to 64 letters, digits, "
            "'_', '-', '+' and '.', and start with a letter or a digit."
        )
    return name


def _one_of(what: str, known: Any) -> BeforeValidator:
    return BeforeValidator(lambda value: choice(what, str(value)[:64].lower(), known))


def _count(least: int, most: int) -> BeforeValidator:
    return BeforeValidator(lambda value: whole("it", _number(value), least, most))


NUMERIC = WithJsonSchema({"type": ["number", "string"]})
Number = Annotated[float, BeforeValidator(_number), NUMERIC]
Positive = Annotated[Number, AfterValidator(_positive)]
Factor = Annotated[Number, AfterValidator(_nonzero)]
Pair = Annotated[tuple[Number, Number], BeforeValidator(_pair)]
Points = Annotated[int, _count(LEAST_POINTS, MOST_POINTS), NUMERIC]
Steps = Annotated[int, _count(1, MOST_STEPS), NUMERIC]
Name = Annotated[str, AfterValidator(_name)]
Text = Annotated[str, NUMERIC, Tag("<text>")]
Backend = Annotated[str, _one_of("backend", BACKENDS), WithJsonSchema({"enum": [*BACKENDS]})]
BuiltIn = Annotated[str, _one_of("method", METHODS), WithJsonSchema({"enum": [*METHODS]})]
Norm = Annotated[str, _one_of("norm", NORMS), WithJsonSchema({"enum": [*NORMS]})]
Style = Annotated[str, _one_of("style", STYLES), WithJsonSchema({"enum": [*STYLES]})]
Role = Annotated[str, _one_of("column", ROLES), WithJsonSchema({"enum": [*ROLES]})]
Caption = Annotated[str, Field(max_length=2000, description="Plain text; never read as LaTeX.")]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            raise InputError(f"give the keys {', '.join(cls.model_fields)} here, as `key: value`.")
        for key in data:
            if key.lower() not in cls.model_fields:
                raise SettingError(key, f"unknown key. {suggest(key, cls.model_fields)}")
        return {key.lower(): value for key, value in data.items()}


class Coefficients(Section):
    """φ_t = iρ φ_xx − σ φ_xxx − 3α |φ|² φ_x + iδ |φ|² φ + f"""

    rho: Number
    alpha: Number
    sigma: Number
    delta: Number


def _wave_section(wave: type[Wave]) -> Any:
    """A section with the wave's own parameters as its keys."""
    keys: dict[str, Any] = {
        field.name: (
            Pair if field.type == tuple[float, float] else Number,
            ... if field.default is MISSING else field.default,
        )
        for field in fields(wave)[1:]
    }
    kind: Any = (Annotated[Literal[wave.kind], _one_of("kind", KINDS)], ...)
    summary = (wave.__doc__ or "").split("\n")[0]
    model = create_model(wave.__name__, __base__=Section, __doc__=summary, kind=kind, **keys)
    return Annotated[model, Tag(f"<{wave.kind}>")]


def _kind(value: Any) -> str:
    """The tag of an `exact` value."""
    if isinstance(value, str):
        return "<text>"
    keys = {key.lower(): item for key, item in value.items()} if isinstance(value, dict) else {}
    if "kind" not in keys:
        raise InputError(f"give a formula, or a mapping with a kind: one of {', '.join(KINDS)}.")
    return f"<{choice('kind', str(keys['kind'])[:64].lower(), KINDS)}>"


def _with_kind(value: Any) -> Any:
    _kind(value)  # An error in a discriminator would lose its place in the file.
    return value


class SampleFile(Section):
    file: str = Field(
        description="Text, .npy, .mat or an earlier run's .npz, relative to the config."
    )
    columns: Annotated[list[Role], BeforeValidator(_list), AfterValidator(require_roles)] | None = (
        Field(None, description="What each column holds. It overrules the file's header.")
    )
    x_scale: Factor = Field(1, description="x = x_scale × the file's x + x_shift.")
    x_shift: Number = Field(0, description="Added to x after x_scale, in the domain's units.")
    scale: Factor = Field(1, description="Multiplies the complex values, not the intensity.")
    phase_scale: Factor = Field(1, description="Multiplies a column of phases.")
    pad: bool = Field(False, description="Fill the rest of the domain with zeros.")


class MethodFile(Section):
    file: str = Field(description="A Python file, relative to the config. It is run as code.")
    name: str = Field(description="The name of a hirota.Method in it.")


WAVES = Union[(Text, *map(_wave_section, KINDS.values()))]  # type: ignore[valid-type]
Exact = Annotated[WAVES, Discriminator(_kind), BeforeValidator(_with_kind)]  # type: ignore[valid-type]
TEXT_OR_FILE = Discriminator(lambda value: "<file>" if isinstance(value, dict) else "<text>")
Initial = Annotated[Text | Annotated[SampleFile, Tag("<file>")], TEXT_OR_FILE]
Method = Annotated[
    Annotated[BuiltIn, Tag("<text>")] | Annotated[MethodFile, Tag("<file>")], TEXT_OR_FILE
]


class Resolution(Section):
    steps: Steps = Field(description="N, the number of time steps.")
    points: Points = Field(description="J, the number of nodes.")


class Experiment(Section):
    # It comes first because the fields are validated in order.
    constants: Annotated[dict[str, Number], BeforeValidator(_constants)] = Field(
        {}, description="Names for numbers, to use in this experiment's formulas and numbers."
    )
    equation: Coefficients
    domain: Pair | None = Field(
        None, description="The ends of one period. A periodic exact solution can supply them."
    )
    final_time: Positive = Field(description="T.")
    exact: Exact | None = Field(
        None,
        description="A known solution by kind, or a formula in t and x whose forcing is derived.",
    )
    initial: Initial | None = Field(
        None, description="In place of exact: a formula in x, or {file: path}."
    )
    forcing: Text | None = Field(None, description="With initial: a formula in t and x.")
    nu: Annotated[list[Points], Field(min_length=1), BeforeValidator(_list)] = Field(
        description="One run for each ν, with J = ν points unless `points` is given."
    )
    steps_per_nu: Positive = Field(1, description="N = steps_per_nu × ν, which must be whole.")
    points: Points | None = Field(None, description="Holds J fixed, so that τ alone is refined.")
    steps: Steps | None = Field(None, description="Holds N fixed, so that h alone is refined.")
    method: Method = Field("zouraris", description="A built-in method, or {file: …, name: …}.")
    norm: Norm = Field("max", description="The norm of the errors in the .tex and the plots.")
    vary: dict[str, list[Any]] | None = Field(
        None, description="Values for `method`, or for numbers such as equation.delta."
    )
    reference: Resolution | None = Field(
        None,
        description="With initial: the spectral reference's grid, if it is not to be refined.",
    )

    @model_validator(mode="wrap")
    @classmethod
    def _own_constants(cls, data: Any, validate: Any) -> Any:
        outer = CONSTANTS.set({})
        try:
            return validate(data)
        finally:
            CONSTANTS.reset(outer)


class Table(Section):
    experiments: Annotated[list[str], BeforeValidator(_list)] = Field(
        description="One block for each, side by side."
    )
    caption: Caption | None = None
    style: Style = Field("paper", description="booktabs needs the LaTeX package of that name.")


class Figure(Resolution):
    experiment: str = Field(
        description="The experiment to run once more on this grid, and to draw at its final time."
    )


class Config(Section):
    """A hirota study."""

    experiments: Annotated[dict[Name, Experiment], Field(min_length=1)] = Field(
        description="Problems to solve on a sequence of grids."
    )
    tables: dict[Name, Table] = Field(
        {}, description="An experiment that no table lists gets a table of its own name."
    )
    figures: dict[Name, Figure] = Field(
        {}, description="Final profiles, like the paper's Figure 1."
    )
    comparison: bool = Field(
        False, description="Compare the results with the values printed in the paper."
    )
    backend: Backend = Field("auto", description="The finite difference methods' linear solver.")
    checkpoint_seconds: Positive = Field(60, description="How often a long run saves its state.")
    max_minutes: Steps | None = Field(
        None, description="The most time that a cluster is asked for."
    )


def json_schema() -> str:
    """For editors."""
    return json.dumps(Config.model_json_schema(), indent=1, ensure_ascii=False) + "\n"
