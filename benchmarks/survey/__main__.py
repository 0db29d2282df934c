"""`python -m benchmarks.survey`. It fails if a required figure is missed."""

import argparse
import sys
from itertools import cycle, islice

import numpy as np
import pandas as pd

from benchmarks.survey import trials
from benchmarks.survey.problems import cases
from hirota.numerics.methods import METHODS
from hirota.rendering.tables.plain import markdown


def extra_time(runs: pd.DataFrame) -> float:
    return float(runs["checked_seconds"].sum() / runs["plain_seconds"].sum() - 1)


def summary(runs: pd.DataFrame) -> dict[str, object]:
    done = runs[~runs["diverged"]]
    bad, good = done[done["error"] > 0.2], done[done["error"] < 0.01]
    middle = done[done["error"].between(1e-6, 0.1)]
    silent, alarms = (bad["kinds"] == "").sum(), (good["kinds"] != "").sum()
    close = (middle["estimate"] / middle["error"]).between(1 / 3, 3).sum()
    total, finer = extra_time(done), done["finer"].astype(bool)
    met = not silent and alarms <= 0.02 * len(good) and close >= 0.95 * len(middle) and total <= 0.5
    return {
        "runs (diverged)": f"{len(runs)} ({runs['diverged'].sum()})",
        "over 20% off, and silent": f"{silent} of {len(bad)}",
        "under 1% off, and warned": f"{alarms} of {len(good)}",
        "estimate within a factor of 3": f"{close} of {len(middle)}",
        "extra time": f"{total:.0%}",
        "runs that needed a finer second run": finer.sum(),
        "extra time without those": f"{extra_time(done[~finer]):.0%}",
        "met": bool(met),
    }


parser = argparse.ArgumentParser(prog="python -m benchmarks.survey")
parser.add_argument("--seed", type=int, default=2, help="the thresholds were chosen on seed 1")
parser.add_argument("--problems", type=int, default=250)
parser.add_argument("--tables", type=int, default=40)
options = parser.parse_args()
problems = list(islice(cases(rng := np.random.default_rng(options.seed)), options.problems))
report = pd.DataFrame(
    {"method": f"`{name}`"} | summary(pd.DataFrame(trials.run(rng, p, method) for p in problems))
    for name, method in METHODS.items()
)
print(markdown(report, {}), flush=True)

pairs = zip(problems[: options.tables], cycle(list(METHODS.values())[::2]))
rows = pd.DataFrame(row for pair in pairs for row in trials.table(rng, *pair))
misses = rows["miss"][~rows["marked"]]
print(
    f"\nOf {len(rows)} table rows, {len(misses)} are unmarked. Their errors are within "
    f"{misses.max():.1%} of the true ones, in every norm."
)
sys.exit(not (report["met"].all() and misses.max() <= 0.1))
