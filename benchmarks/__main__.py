"""`python -m benchmarks [NAME...]`, on an idle machine. It fails if a required figure is missed."""

import argparse
import sys
import warnings

from benchmarks import methods, solver, spectral, workflow
from hirota import AccuracyWarning

BENCHMARKS = {
    "speed": solver.speed,
    "exact": solver.exact_solutions,
    "scaling": solver.scaling,
    "memory": solver.memory,
    "rkstiff": spectral.against_rkstiff,
    "pipeline": workflow.pipeline,
    "dry-run": workflow.dry_run,
    "rates": methods.rates,
    "methods": methods.work_and_precision,
}

parser = argparse.ArgumentParser(prog="python -m benchmarks")
parser.add_argument("names", nargs="*", help=f"some of: {', '.join(BENCHMARKS)} (default: all)")
names = parser.parse_args().names or list(BENCHMARKS)
if unknown := set(names) - set(BENCHMARKS):
    parser.error(f"there is no benchmark {unknown.pop()}")
warnings.simplefilter("ignore", AccuracyWarning)
print("| work | measured | required | from |\n| --- | --- | --- | --- |")
missed = False
for name in names:
    for result in BENCHMARKS[name]():
        print(result, flush=True)
        missed |= not result.met
sys.exit(missed)
