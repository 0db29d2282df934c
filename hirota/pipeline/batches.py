"""What a cluster is asked for: which runs share a submission, and its time and memory."""

import math
from collections.abc import Mapping

from hirota.pipeline.cost import Cost
from hirota.pipeline.plan import RunTask

SHORT_SECONDS, BATCH_SECONDS, BATCH_RUNS, FEW_BATCHES = 60, 600, 50, 8
SLOW_NODE = 3  # A cluster's core may be this much slower than the one that was measured.
SNAKEMAKE_MEGABYTES = 600  # Each submission also holds two Snakemake processes.


def batches(runs: Mapping[str, RunTask]) -> dict[str, str]:
    """A name for the batch of each short run. A batch fails as one, so while there are few
    experiments each gets its own.
    """
    short = [(path, run) for path, run in runs.items() if run.cost.seconds <= SHORT_SECONDS]
    order = {name: i for i, name in enumerate(dict.fromkeys(run.experiment for _, run in short))}
    enough = math.ceil(len(short) / FEW_BATCHES)
    names, number, count, seconds, last = {}, 0, 0, 0.0, None
    for path, run in sorted(short, key=lambda item: order[item[1].experiment]):
        full = count == BATCH_RUNS or seconds + run.cost.seconds > BATCH_SECONDS
        if full or (count >= enough and run.experiment != last):
            number, count, seconds = number + 1, 0, 0.0
        names[path], last = f"batch{number}", run.experiment
        count, seconds = count + 1, seconds + run.cost.seconds
    return names


def minutes(cost: Cost, attempt: int) -> int:
    return int(math.ceil((SLOW_NODE * cost.seconds + 30) / 60) * 2 ** (attempt - 1))


def megabytes(cost: Cost, attempt: int) -> int:
    return math.ceil((SNAKEMAKE_MEGABYTES + 1.5 * cost.megabytes) * attempt / 100) * 100
