"""Signs of life from a long solve: a bar on a terminal, and occasional lines in the log."""

import logging
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack

# In seconds:
BAR_AFTER = 2.0
LINE_EVERY = 30.0
TICK = 0.2


def reported(steps: Iterable[int], total: int, label: str) -> Iterator[int]:
    """Pass the step numbers on. A short solve shows nothing, and does not import tqdm."""
    start = time.monotonic()
    next_tick = start + BAR_AFTER
    next_line = start + BAR_AFTER
    bar = None
    with ExitStack() as stack:
        for n in steps:
            now = time.monotonic()
            if now >= next_tick:
                next_tick = now + TICK
                if bar is not None:
                    bar.update(n - bar.n)
                elif sys.stderr and sys.stderr.isatty():
                    from tqdm import tqdm

                    bar = tqdm(desc=label, total=total, initial=n, unit="step", leave=False)
                    stack.callback(bar.close)
            if now >= next_line:
                next_line = now + LINE_EVERY
                _log_progress(n, total, now - start)
            yield n


def _log_progress(n: int, total: int, seconds: float) -> None:
    message = "Step %d of %d (%d%%) after %.0f s."
    logging.getLogger("hirota").info(message, n, total, 100 * n // total, seconds)
