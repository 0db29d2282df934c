"""From the arguments of `hirota run` to Snakemake's command line."""

import os
import re
import sys
from itertools import pairwise
from pathlib import Path
from urllib.parse import quote

from hirota.pipeline.places import ROOT
from hirota.study.config.overrides import require_readable

TARGET = re.compile(r"all|audit|(tables|figures|results|docs)/.*")
PARALLEL = re.compile(r"-[a-zA-Z]*[jc]|-e|--(jobs|cores|profile|executor)\b")
SLURM = "workflow/profiles/slurm"
DEFAULT = "profiles/default"


def command_line(directory: Path, arguments: list[str]) -> list[str]:
    """The command that runs the package's own workflow in this Python."""
    words = []
    for word in arguments:
        if word.startswith(("--profile=", "--config=")):
            words += word.split("=", 1)
        else:
            words.append(word)
    config = _take_config(words)
    require_readable(_config_entries(words))
    _locate_slurm_profile(words)
    if config is not None:
        _set_study(words, Path(config))
    if not any(PARALLEL.match(word) for word in words) and "SNAKEMAKE_PROFILE" not in os.environ:
        words += ["--cores", "all"]
    if _replacing_profile(Path()) or any(word.startswith("--workflow-profile") for word in words):
        _keep_default_profile(words)
    places = ["--snakefile", str(ROOT / "Snakefile"), "--directory", str(directory.absolute())]
    return [sys.executable, "-P", "-m", "snakemake", *places, *words]


def profile_note() -> str | None:
    """What to tell a user of plain `snakemake` whose own profile has taken the place of ours."""
    theirs = _replacing_profile(Path(os.environ.get("PWD", ".")))  # Where the command was given.
    if theirs is None:
        return None
    if any(b"group-components" in file.read_bytes() for file in theirs.glob("*.yaml")):
        return None
    return (
        f"Snakemake reads {theirs} in place of hirota's profile, which batches short runs on a "
        "cluster. `hirota run` and hirota's Slurm profile keep the batches. Otherwise, add: "
        f"--profile {ROOT / DEFAULT}"
    )


def _replacing_profile(folder: Path) -> Path | None:
    """The user's own default profile in this folder, which Snakemake prefers to ours."""
    for profile in (folder / "default", folder / DEFAULT):
        if profile.is_dir() and not profile.samefile(ROOT / DEFAULT):
            return profile
    return None


def _keep_default_profile(words: list[str]) -> None:
    """Make ours the first of several profiles, so that the user's settings still win."""
    given = [word for before, word in pairwise(words) if before == "--profile"]
    if "none" in given:
        return
    first = ["--profile", str(ROOT / DEFAULT)]
    if not given and "SNAKEMAKE_PROFILE" in os.environ:  # Any --profile would hide it.
        first += ["--profile", os.environ["SNAKEMAKE_PROFILE"]]
    words[:0] = first


def _take_config(words: list[str]) -> str | None:
    """Remove the config from among Snakemake's arguments: the first word, or any YAML file."""
    option = ""  # The last one before this word.
    for index, word in enumerate(words):
        if word.startswith("-"):
            option = word
            continue
        if index == 0 and not TARGET.fullmatch(word):
            return words.pop(index)
        is_profile = index > 0 and words[index - 1] in ("--profile", "--workflow-profile")
        is_value = is_profile or "=" in word or option in ("--configfile", "--configfiles")
        if word.lower().endswith((".yaml", ".yml")) and not is_value:
            return words.pop(index)
    return None


def _config_entries(words: list[str]) -> list[str]:
    """The words that Snakemake will take as values of --config."""
    entries = []
    option = ""
    for word in words:
        if word.startswith("-"):
            option = word
        elif option in ("--config", "-C"):
            entries.append(word)
    return entries


def _locate_slurm_profile(words: list[str]) -> None:
    """Ours, unless the user has one of that name here."""
    for index in range(1, len(words)):
        is_ours = words[index] in ("slurm", SLURM) and not Path(words[index]).exists()
        if words[index - 1] == "--profile" and is_ours:
            words[index] = str(ROOT / SLURM)


def _set_study(words: list[str], config: Path) -> None:
    """Add it to the last --config, which is the only one that Snakemake reads."""
    if "--config" not in words and "-C" not in words:
        words.append("--config")
    last = max(index for index, word in enumerate(words) if word in ("--config", "-C"))
    # Unquoted, Snakemake would read the path as YAML, and hand it to a cluster's shell.
    words.insert(last + 1, f"study={quote(os.fsencode(config.absolute()))}")
