"""What a cluster is asked for: which jobs share a submission, and their time and memory."""

import math
from dataclasses import dataclass

from hirota.pipeline.cost import Cost

SLOW_NODE = 3  # A cluster's core may be this much slower than the one that was measured.
SNAKEMAKE_MEGABYTES = 600  # Each submission also holds two Snakemake processes.
# Jobs of at most so many seconds go so many to a submission, as profiles/default has it.
SHORT, LONGER = (12, 50), (60, 10)
SHORT_GROUPS = 8  # A submission fails as one, so while there are few experiments, each has its own.


@dataclass(frozen=True)
class Request:
    group: str | None
    seconds: float
    first_minutes: int
    most_minutes: int
    first_megabytes: int

    def minutes(self, attempt: int) -> int:
        return min(self.first_minutes << (attempt - 1), self.most_minutes)

    def megabytes(self, attempt: int) -> int:
        return self.first_megabytes * attempt


def request(cost: Cost, experiment: int, max_minutes: int | None) -> Request:
    """A submission asks for the sum of its jobs' times, so each gets its share of the limit."""
    minutes, limit = math.ceil((SLOW_NODE * cost.seconds + 30) / 60), max_minutes or 10**9
    megabytes = math.ceil((SNAKEMAKE_MEGABYTES + 1.5 * cost.megabytes) / 100) * 100
    groups = {f"short{experiment % SHORT_GROUPS}": SHORT, "longer": LONGER}
    for group, (seconds, size) in groups.items():
        if cost.seconds <= seconds and minutes * size <= limit:
            return Request(group, cost.seconds, minutes, limit // size, megabytes)
    return Request(None, cost.seconds, minutes, limit, megabytes)
