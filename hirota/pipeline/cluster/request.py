"""What a cluster is asked for: which jobs share a submission, and their time and memory."""

import math
from dataclasses import dataclass

from hirota.pipeline.cost import Cost

SLOW_NODE = 3  # A cluster's core may be this much slower than the one that was measured.
SPARE_SECONDS = 30
SNAKEMAKE_MEGABYTES = 600  # Each submission also holds two Snakemake processes.
NO_LIMIT = 10**9  # minutes
SHORT_GROUPS = 8  # A submission fails as one, so while there are few experiments, each has its own.


@dataclass(frozen=True)
class Batch:
    """Jobs of at most `seconds` go `size` to a submission. The profiles give the same sizes."""

    seconds: float
    size: int


SHORT = Batch(seconds=12, size=50)
LONGER = Batch(seconds=60, size=10)


@dataclass(frozen=True)
class Request:
    """What one job asks for. Attempts count from 1, and each retry asks for more."""

    group: str | None
    seconds: float
    first_minutes: int
    most_minutes: int
    first_megabytes: int

    def minutes(self, attempt: int) -> int:
        doubled: int = self.first_minutes * 2 ** (attempt - 1)
        return min(doubled, self.most_minutes)

    def megabytes(self, attempt: int) -> int:
        return self.first_megabytes * attempt


def request(cost: Cost, experiment: int, max_minutes: int | None) -> Request:
    """A submission asks for the sum of its jobs' times, so each gets its share of the limit."""
    minutes = math.ceil((SLOW_NODE * cost.seconds + SPARE_SECONDS) / 60)
    megabytes = math.ceil((SNAKEMAKE_MEGABYTES + 1.5 * cost.megabytes) / 100) * 100
    limit = max_minutes or NO_LIMIT
    groups = {f"short{experiment % SHORT_GROUPS}": SHORT, "longer": LONGER}
    for group, batch in groups.items():
        if cost.seconds <= batch.seconds and minutes * batch.size <= limit:
            return Request(group, cost.seconds, minutes, limit // batch.size, megabytes)
    return Request(None, cost.seconds, minutes, limit, megabytes)
