"""The whole pipeline against the least that Snakemake and NumPy cost, and planning a sweep."""

import json
import shlex
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.timing import Result, race
from hirota.pipeline.places import ROOT

IDLE = f"""
rule all:
    input: expand("{{n}}.done", n=range(28))
rule idle:
    output: "{{n}}.done"
    shell: "{shlex.quote(sys.executable)} -c 'import numpy'; touch {{output}}"
"""


def snakemake(snakefile: Path, folder: str, *arguments: str) -> None:
    """Every workflow gets the same settings: those of the project's default profile."""
    settings = "-j8", "--workflow-profile", str(ROOT / "profiles" / "default")
    command = ["-s", str(snakefile), "-d", folder, *settings, *arguments]
    subprocess.run([sys.executable, "-m", "snakemake", *command], check=True, capture_output=True)


def pipeline() -> Iterator[Result]:
    with TemporaryDirectory() as one, TemporaryDirectory() as other:
        (idle := Path(other, "Snakefile")).write_text(IDLE)
        paper, least = race(
            partial(snakemake, ROOT / "Snakefile", one, "-F"), partial(snakemake, idle, other, "-F")
        )
    work = "`snakemake -j8 -F`, over 28 jobs that only import NumPy"
    yield Result(work, paper / least, f"{paper:.1f} s and {least:.1f} s", most=2)


def sweep(folder: str, runs: int) -> str:
    """Table 3's experiment for many amplitudes, each with a table of its own."""
    experiments = {
        f"soliton{i}": {
            "equation": {"rho": 0.5, "alpha": 2, "sigma": 1, "delta": 1},
            "domain": [-40, 40],
            "final_time": 5,
            "exact": {"kind": "bright_soliton", "amplitude": 0.3 + i / 1000, "wavenumber": 0.5},
            "nu": [400, 800, 1600, 3200, 6400],
        }
        for i in range(runs // 5)
    }
    (path := Path(folder, f"{runs}.yaml")).write_text(json.dumps({"experiments": experiments}))
    return f"study={path}"


def dry_run() -> Iterator[Result]:
    with TemporaryDirectory() as folder:
        plan = partial(snakemake, ROOT / "Snakefile", folder, "-n", "--config")
        large, small = race(*(partial(plan, sweep(folder, n)) for n in (1000, 100)), rounds=3)
    work = "a dry run of 1,000 runs, over one of 100"
    yield Result(work, large / small, f"{large:.1f} s and {small:.1f} s", most=12)
