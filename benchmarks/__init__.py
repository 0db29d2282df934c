"""Speed and memory, as ratios within one run. docs/performance.md has method and figures."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # As in the workflow's jobs. NumPy is not loaded yet.
