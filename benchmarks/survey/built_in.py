"""The survey of the built-in methods."""

from itertools import cycle

import pandas as pd
from numpy.random import Generator

from benchmarks.survey import trials
from benchmarks.survey.problems import Case
from hirota.numerics.methods import METHODS
from hirota.rendering.tables.plain import markdown

TABLES = 44
MOST_EXTRA_TIME = 0.5


def survey(rng: Generator, cases: list[Case]) -> bool:
    """Print the figures, and say whether they are as docs/warnings.md requires."""
    rows = []
    for name, method in METHODS.items():
        runs = [trials.run(case, method, *trials.grid(rng, case, method), 2) for case in cases]
        row = {"method": f"`{name}`"} | trials.summary(runs)
        row["met"] = bool(row["met"]) and trials.extra_time(runs) <= MOST_EXTRA_TIME
        rows.append(row)
    print(markdown(pd.DataFrame(rows), {}), flush=True)

    found: list[float | None] = []
    for case, method in zip(cases[:TABLES], cycle(list(METHODS.values())[::2])):
        found += trials.table_misses(rng, case, method)
    misses = [miss for miss in found if miss is not None]
    print(
        f"\nOf {len(found)} table rows, {len(misses)} are unmarked. Their errors are within "
        f"{max(misses):.1%} of the true ones, in every norm.\n"
    )
    return all(row["met"] for row in rows) and max(misses) <= 0.1
