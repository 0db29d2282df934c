"""`hirota run`: Snakemake, on the workflow that came with the package."""

import os
import re
import sys
from pathlib import Path
from urllib.parse import quote

from hirota.pipeline.places import ROOT
from hirota.pipeline.recovery import require_writable

TARGET = re.compile(r"all|audit|(tables|figures|results|docs)/.*")
PARALLEL = re.compile(r"-[a-zA-Z]*[jc]|-e|--(jobs|cores|profile|executor)\b")
SLURM = "workflow/profiles/slurm"


def take_config(arguments: list[str]) -> str | None:
    """Remove the config from among Snakemake's arguments: the first word, or any YAML file."""
    for i, (before, word) in enumerate(zip(["", *arguments], arguments, strict=False)):
        if (
            word.startswith("-")
            or ("=" in word and i)
            or before.startswith(("--configfile", "--profile"))
        ):
            continue
        if word.lower().endswith((".yaml", ".yml")) or (i == 0 and not TARGET.fullmatch(word)):
            return arguments.pop(i)
    return None


def command_line(directory: Path, arguments: list[str]) -> list[str]:
    rest = [
        part
        for word in arguments
        for part in (word.split("=", 1) if word.startswith(("--profile=", "--config=")) else [word])
    ]
    config = take_config(rest)
    for i, word in enumerate(rest[1:], 1):
        if rest[i - 1] == "--profile" and word in ("slurm", SLURM) and not Path(word).exists():
            rest[i] = str(ROOT / SLURM)
    if config is not None:
        # Snakemake would read the path as YAML, and hand it to a cluster's shell.
        setting = f"study={quote(os.fsencode(Path(config).absolute()))}"
        if not {"--config", "-C"} & set(rest):
            rest.append("--config")
        rest.insert(max(i for i, word in enumerate(rest, 1) if word in ("--config", "-C")), setting)
    if not any(map(PARALLEL.match, rest)) and "SNAKEMAKE_PROFILE" not in os.environ:
        rest += ["--cores", "all"]
    places = ["--snakefile", str(ROOT / "Snakefile"), "--directory", str(directory.absolute())]
    return [sys.executable, "-P", "-m", "snakemake", *places, *rest]


def run(directory: Path, arguments: list[str]) -> None:
    require_writable([directory / ".snakemake"])
    os.execv(sys.executable, command_line(directory, arguments))
