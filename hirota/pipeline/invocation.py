"""From the arguments of `hirota run` to Snakemake's command line."""

import os
import re
import sys
from pathlib import Path
from urllib.parse import quote

from hirota.pipeline.places import ROOT

TARGET = re.compile(r"all|audit|(tables|figures|results|docs)/.*")
PARALLEL = re.compile(r"-[a-zA-Z]*[jc]|-e|--(jobs|cores|profile|executor)\b")
SLURM = "workflow/profiles/slurm"


def command_line(directory: Path, arguments: list[str]) -> list[str]:
    """The command that runs the package's own workflow in this Python."""
    words = []
    for word in arguments:
        if word.startswith(("--profile=", "--config=")):
            words += word.split("=", 1)
        else:
            words.append(word)
    config = _take_config(words)
    _locate_slurm_profile(words)
    if config is not None:
        _set_study(words, Path(config))
    if not any(PARALLEL.match(word) for word in words) and "SNAKEMAKE_PROFILE" not in os.environ:
        words += ["--cores", "all"]
    places = ["--snakefile", str(ROOT / "Snakefile"), "--directory", str(directory.absolute())]
    return [sys.executable, "-P", "-m", "snakemake", *places, *words]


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
