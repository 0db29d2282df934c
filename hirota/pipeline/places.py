"""Where the workflow keeps things, relative to its working folder."""

from pathlib import Path

RESULTS = Path("results")
SPECS, LOGS, CHECKPOINTS = RESULTS / "specs", RESULTS / "logs", RESULTS / "checkpoints"
OUTLINE, LOCK = SPECS / "outline.json", SPECS / "lock"
OUTCOMES = RESULTS / ".outcomes"  # Of the runs of a workflow that has not yet succeeded.

PACKAGE = Path(__file__).parents[1]
# A wheel carries the workflow inside the package, and a checkout has it beside the package.
ROOT = PACKAGE / "bundle" if (PACKAGE / "bundle").is_dir() else PACKAGE.parent
