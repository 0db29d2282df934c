"""Signs of life from a long solve: a bar on a terminal, and occasional lines in the log."""

import logging
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack

BAR_AFTER, LINE_EVERY, TICK = 2.0, 30.0, 0.2  # seconds


def reported(steps: Iterable[int], total: int, label: str) -> Iterator[int]:
    """Pass the step numbers on. A short solve shows nothing, and does not import tqdm."""
    start = time.monotonic()
    tick, line, bar = start + BAR_AFTER, start + BAR_AFTER, None
    with ExitStack() as stack:
        for n in steps:
            if (now := time.monotonic()) >= tick:
                tick = now + TICK
                if bar is not None:
                    bar.update(n - bar.n)
                elif sys.stderr and sys.stderr.isatty():
                    from tqdm import tqdm

                    bar = tqdm(desc=label, total=total, initial=n, unit="step", leave=False)
                    stack.callback(bar.close)
                if now >= line:
                    line = now + LINE_EVERY
                    logging.getLogger("hirota").info(
                        "Step %d of %d (%d%%) after %.0f s.",
                        n,
                        total,
                        100 * n // total,
                        now - start,
                    )
            yield n
