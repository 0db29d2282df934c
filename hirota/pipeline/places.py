"""Where the workflow keeps things, relative to its working folder."""

from pathlib import Path

RESULTS = Path("results")
RUNS = RESULTS / "runs"
LOGS = RESULTS / "logs"
CHECKPOINTS = RESULTS / "checkpoints"
SPECS = RESULTS / "specs"  # The spec that made each present result.
ASKED = SPECS / "asked"  # The specs that commands have asked for, named by their contents.
LOCK = SPECS / "lock"
ATTEMPTS = RESULTS / ".attempts"  # A folder for each workflow that has not yet succeeded.

PACKAGE = Path(__file__).parents[1]
# A wheel carries the workflow inside the package, and a checkout has it beside the package.
ROOT = PACKAGE / "bundle" if (PACKAGE / "bundle").is_dir() else PACKAGE.parent


def receipt_of(name: str) -> Path:
    """The file with the spec that made this job's present result."""
    return SPECS / f"{name}.json"
