"""`python -m hirota.pipeline SPEC OUTPUT... --log FILE` runs one job.

Modules last as long as the process. Searching them for garbage, as they load and again at the exit,
would take a fifth of a short job's time, so the collector is told to pass them over.
"""

import gc

gc.disable()

from hirota.pipeline.runner import main  # noqa: E402


def pass_over_modules() -> None:
    """Collect again, but only what is made from now on."""
    gc.freeze()
    gc.enable()


status = main(on_loaded=pass_over_modules)
gc.freeze()
raise SystemExit(status)
