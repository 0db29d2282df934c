"""The whole pipeline against the least that its libraries cost, and planning a sweep."""

import json
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.timing import Result, race
from hirota.pipeline.places import ROOT

# The paper's workflow in shape, with jobs that do nothing but import their library.
IDLE = """
RUNS = expand("{n}.run", n=range(28))
TABLES = {"1": RUNS[:12], "2": RUNS[12:22], "3": RUNS[22:27], "comparison": RUNS[:27]}
FIGURES = {"1": RUNS[27:], "convergence": RUNS[:27]}

rule all:
    input: expand("{name}.table", name=TABLES), expand("{name}.figure", name=FIGURES)

rule solve:
    output: "{n}.run"
    shell: "PYTHON -c 'import numpy'; touch {output}"

rule table:
    input: lambda wildcards: TABLES[wildcards.name]
    output: "{name}.table"
    shell: "PYTHON -c 'import pandas'; touch {output}"

rule figure:
    input: lambda wildcards: FIGURES[wildcards.name]
    output: "{name}.figure"
    priority: 1000
    shell: "PYTHON -c 'import matplotlib'; touch {output}"
""".replace("PYTHON", shlex.quote(sys.executable))
# The same, with the garbage collector kept away from the modules as it is in our jobs.
IDLE_WITHOUT_COLLECTOR = re.sub(r"import \w+", r"import gc; gc.disable(); \g<0>; gc.freeze()", IDLE)


def snakemake(snakefile: Path, folder: str, *arguments: str) -> None:
    """Every workflow gets the same settings: those of the project's default profile."""
    settings = "-j8", "--workflow-profile", str(ROOT / "profiles" / "default")
    command = ["-s", str(snakefile), "-d", folder, *settings, *arguments]
    subprocess.run([sys.executable, "-m", "snakemake", *command], check=True, capture_output=True)


def pipeline() -> Iterator[Result]:
    """The paper from scratch, over the idle workflow."""
    with TemporaryDirectory() as one, TemporaryDirectory() as two, TemporaryDirectory() as three:
        Path(two, "Snakefile").write_text(IDLE)
        Path(three, "Snakefile").write_text(IDLE_WITHOUT_COLLECTOR)
        paper, idle, quickest = race(
            partial(snakemake, ROOT / "Snakefile", one, "-F"),
            partial(snakemake, Path(two, "Snakefile"), two, "-F"),
            partial(snakemake, Path(three, "Snakefile"), three, "-F"),
        )
    work = "`snakemake -j8 -F`, over the same jobs if each only imports its library"
    yield Result(work, paper / idle, f"{paper:.1f} s and {idle:.1f} s", most=1.7)
    work = "the same, if those jobs also keep the garbage collector from their modules, as ours do"
    yield Result(work, paper / quickest, f"{paper:.1f} s and {quickest:.1f} s")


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
    path = Path(folder, f"{runs}.yaml")
    path.write_text(json.dumps({"experiments": experiments}))
    return f"study={path}"


def dry_run() -> Iterator[Result]:
    """How the time to plan grows with the size of a study."""
    with TemporaryDirectory() as folder:
        plan = partial(snakemake, ROOT / "Snakefile", folder, "-n", "--config")
        large, small = race(
            partial(plan, sweep(folder, 1000)), partial(plan, sweep(folder, 100)), rounds=3
        )
    work = "a dry run of 1,000 runs, over one of 100"
    yield Result(work, large / small, f"{large:.1f} s and {small:.1f} s", most=12)
