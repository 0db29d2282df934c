"""Where the workflow keeps things, relative to its working folder."""

from pathlib import Path

RESULTS = Path("results")
CHECKPOINTS = RESULTS / "checkpoints"
OUTCOMES = RESULTS / ".outcomes"  # Of the jobs of a workflow that has not yet succeeded.

PACKAGE = Path(__file__).parents[1]
# A wheel carries the workflow inside the package, and a checkout has it beside the package.
ROOT = PACKAGE / "bundle" if (PACKAGE / "bundle").is_dir() else PACKAGE.parent
PAPER = ROOT / "workflow" / "paper"

# It reaches the jobs through the environment, so that changing it reruns nothing.
INTERVAL = "HIROTA_CHECKPOINT_SECONDS"
