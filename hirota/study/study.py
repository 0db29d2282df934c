"""A config, read and checked whole before any job starts."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import unquote

from pydantic import BaseModel, ValidationError

from hirota.errors import InputError, suggest
from hirota.study.across import publication, require_known_drifts
from hirota.study.case import Case, make_case
from hirota.study.config.schema import Config, Experiment
from hirota.study.config.source import FileSource, MappingSource, Source
from hirota.study.config.tables import Table
from hirota.study.grids import count_grids
from hirota.study.problems import SettingError
from hirota.study.published import Publication
from hirota.study.text import excerpt
from hirota.study.vary import Choice, lookup, variants

MOST_RUNS = 20_000
OVERRIDES = ("backend", "checkpoint_seconds", "max_minutes")
Model = TypeVar("Model", bound=BaseModel)
RESERVED = {"tables": ("comparison", "claims"), "figures": ("convergence",)}
MESSAGES = {
    "missing": "this key is missing. Add it.",
    "too_short": "it is empty. Give at least one.",
    "dict_type": "give entries of the form `name: settings` here.",
    "string_type": "give text here, in quotes if it has brackets.",
    "bool_parsing": "give true or false.",
}


@dataclass(frozen=True)
class Study:
    config: Config
    cases: dict[str, Case]  # By the folder of their runs, which is the name unless it is varied.
    tables: dict[str, Table]  # With one for each experiment that the config's do not list.
    publications: list[Publication]  # One for each experiment with `published`.

    @cached_property
    def _folders(self) -> dict[str, list[str]]:
        groups = groupby(self.cases, lambda key: self.cases[key].name)
        return {name: list(keys) for name, keys in groups}

    def series(self, experiments: Iterable[str]) -> list[str]:
        """The keys of their cases."""
        return [key for name in experiments for key in self._folders[name]]

    def compares(self, series: Sequence[str]) -> bool:
        """Whether two of these solve one problem by different methods, or one shows drifts."""
        if any(self.cases[key].layout.drifts for key in series):
            return True
        pairs = {(repr(self.cases[key].settings), self.cases[key].method.name) for key in series}
        return len(pairs) > len({problem for problem, _ in pairs})


def read_study(
    config: Path | Mapping[str, Any] | Source, overrides: Mapping[str, Any] = {}
) -> Study:
    """`overrides` are top-level settings from the command line."""
    if isinstance(config, Path):
        config = FileSource(config)
    source = config if isinstance(config, Source) else MappingSource(config)
    for key in overrides:
        if key not in OVERRIDES:
            raise InputError(
                f"{key!r} cannot be set on the command line. {suggest(key, OVERRIDES)}"
            )
    data, key = dict(source.data), lookup(source.data, "experiments")
    written_out = dict(_written_out(data.get(key), source))
    if written_out:  # A varied number need not be given twice.
        data[key] = {name: each[0][1] for name, each in written_out.items()}
    valid = _validated(Config, data | dict(overrides), source, [], overrides)
    if (
        sum(count_grids(e) * len(written_out[name]) for name, e in valid.experiments.items())
        > MOST_RUNS
    ):
        raise source.fault(
            ["experiments"], f"over the limit of {MOST_RUNS:,} runs. Split the study."
        )
    cases: dict[str, Case] = {}
    publications: list[Publication] = []
    for name, first in valid.experiments.items():
        place = ["experiments", name]
        own: dict[str, Case] = {}
        for choice, given in written_out[name]:
            try:
                experiment = _validated(Experiment, given, source, place) if choice else first
                case = make_case(name, experiment, choice, source.locate)
                if own.setdefault(folder(name, case.varied), case) is not case:
                    raise SettingError(
                        "vary", "a value or a method's name is repeated. Change one."
                    )
            except InputError as error:
                if isinstance(error, SettingError):
                    error = source.fault([*place, error.key], str(error))
                varied = ", ".join(f"{key} = {excerpt(value)}" for key, value in choice.items())
                raise InputError(f"{error} (With {varied}.)" if choice else str(error)) from None
        try:
            require_known_drifts(own)
            published = publication(own)
        except SettingError as error:
            raise source.fault([*place, error.key], str(error)) from None
        if published is not None:
            publications.append(published)
        cases.update(own)
    return Study(valid, cases, _tables(valid, source), publications)


def chosen_study(config: Mapping[str, Any], default: Path) -> Study:
    """From Snakemake's `config`: its experiments, or the file in its `study`, or the default."""
    settings = {str(key).lower(): value for key, value in config.items()}
    if "study" in settings:
        name = os.fsdecode(unquote(str(settings.pop("study")), errors="surrogateescape"))
        if "experiments" in settings:
            raise InputError(
                f"there are experiments both in {name} and in a --configfile. Drop one."
            )
        path = Path(name) if Path(name).is_absolute() else MappingSource({}).locate(name)
        return read_study(path, settings)
    return read_study(config) if "experiments" in settings else read_study(default, settings)


def folder(name: str, varied: Mapping[str, Any]) -> str:
    """As in compared/method~strang/equation.delta~2."""
    words = (value if isinstance(value, str) else f"{value:.12g}" for value in varied.values())
    parts = (f"{key}~{word}" for key, word in zip(varied, words, strict=True))
    return "/".join([name, *(re.sub(r"[^\w.+~-]", "_", part) for part in parts)])


def _written_out(
    experiments: Any, source: Source
) -> Iterator[tuple[str, list[tuple[Choice, Any]]]]:
    for name, experiment in experiments.items() if isinstance(experiments, dict) else ():
        try:
            yield name, list(variants(experiment))
        except InputError as error:
            raise source.fault(["experiments", name, "vary"], str(error)) from None


def _validated(
    model: type[Model],
    data: Any,
    source: Source,
    start: list[str],
    overrides: Mapping[str, Any] = {},
) -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as errors:
        error = errors.errors()[0]
        cause = error.get("ctx", {}).get("error")
        place = [part for part in error["loc"] if part != "[key]" and not str(part).startswith("<")]
        place += [cause.key] if isinstance(cause, SettingError) else []
        message = str(cause or MESSAGES.get(error["type"], error["msg"] + "."))
        if place and place[0] in overrides:
            raise InputError(f"{place[0]}, from the command line: {message}") from None
        raise source.fault([*start, *place], message) from None


def _tables(config: Config, source: Source) -> dict[str, Table]:
    """All the tables, once every name is known to lead to one file of its own."""
    known = config.experiments

    def require(place: list[str], name: str) -> None:
        if name not in known:
            raise source.fault(
                place, f"there is no experiment {excerpt(name)}. {suggest(name, known)}"
            )

    for name, table in config.tables.items():
        place = ["tables", name, "experiments"]
        if not table.experiments or len(set(table.experiments)) < len(table.experiments):
            raise source.fault(place, "name at least one experiment, and none twice.")
        for experiment in table.experiments:
            require(place, experiment)
    for name, figure in config.figures.items():
        require(place := ["figures", name, "experiment"], figure.experiment)
        if known[figure.experiment].vary:
            raise source.fault(place, "a figure shows one run. Name an experiment with no `vary`.")
    listed = {name for table in config.tables.values() for name in table.experiments}
    own = {
        name: Table.model_validate({"experiments": [name]}) for name in known if name not in listed
    }
    # Case is ignored, as some file systems ignore it.
    for section, names, taken, reason in (
        ("tables", config.tables, RESERVED["tables"], "one of hirota's own tables"),
        ("experiments", own, [*RESERVED["tables"], *config.tables], "another table"),
        (
            "figures",
            config.figures,
            [*RESERVED["figures"], *known],
            "an experiment or another figure",
        ),
    ):
        folded = set(map(str.lower, taken))
        for name in names:
            if name.lower() in folded:
                raise source.fault(
                    [section, name], f"its files would clash with those of {reason}. Rename it."
                )
    return config.tables | own
