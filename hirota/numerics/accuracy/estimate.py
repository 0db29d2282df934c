"""The error of a built-in method's run, from a second run of the same method beside it.

The second run takes steps twice as long on fewer points. For a method of order p its error is 2ᵖ
times as large, so the two differ by 2ᵖ − 1 times the error that is wanted. Where a coarser
run cannot be believed, a finer one takes its place. docs/warnings.md says how well that does.
"""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace

from hirota.numerics.accuracy.signs import OFF_GRID
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, max_norm
from hirota.numerics.methods.guard import states
from hirota.numerics.methods.method import Method, State
from hirota.numerics.refinement import Refined
from hirota.numerics.spectral.series import resample
from hirota.numerics.spectral.transform import quick

# With fewer, a coarser run says nothing, and a finer one costs next to nothing.
LEAST_STEPS = 8
LEAST_POINTS = 16
# As shares of the solution's size:
BLOWN_UP = 3  # A second run that far away has diverged. A Fourier method is doubted sooner.
SATURATED = 0.3  # A difference that large no longer grows as the method's order says.
MOST_GAIN = 10  # Fewer Fourier modes do not raise the error by much more, whatever the order.


@dataclass(frozen=True)
class EstimatedError:
    """What is known of the error of a run with no exact solution, in the max norm."""

    error: float  # At T.
    history: list[tuple[float, float]]  # t, and the estimate then.
    lacking: Refined = Refined.BOTH  # What the run needs more of.
    saturated: bool = False  # Whether the error may be larger still.
    independent: bool = False  # Whether it is the distance from another method's solution.

    def in_words(self, size: float) -> str:
        """For a warning about a solution of this size."""
        if self.error == math.inf:
            return "the error is unknown, because the second runs that estimate it diverge"
        source = "an independent solution" if self.independent else "a second run"
        more = ", or more" if self.saturated else ""
        return (
            f"{source} puts the error at about {self.error:.2g}, which is "
            f"{self.error / (size or 1):.0%} of the solution's size{more}"
        )


def quick_length(points: int, share: float) -> int:
    """The first length with a quick transform, from that share of the points outwards."""
    direction = -1 if share < 1 else 1
    length = round(share * points)
    while length == points or not quick(length):
        length += direction
    return length


class Companion:
    """The same problem and method, with steps `stretch` times as long, on these many points."""

    def __init__(self, d: Discretization, method: Method, stretch: float, points: int) -> None:
        steps = int(d.steps / stretch)  # It may end a little before T, and so shares its levels.
        problem = replace(d.problem, final_time=d.time(steps * stretch))
        self.d = Discretization(problem, steps, points, d.backend)
        self.method = method
        self.stretch = stretch
        self.n = 0
        self.state: State = (self.d.initial(),)
        self.stream: Iterator[State] | None = None

    def reach(self, n: int) -> Field:
        """Go on to the last of its own levels that is not past the first run's level n."""
        self.stream = self.stream or states(self.method, self.d, self.n, self.state)
        last = int(n / self.stretch)
        for _ in range(self.n, last):
            self.state = next(self.stream)
        self.n = last
        return self.state[0]


class Estimate:
    """Follows a run, and compares it with its companion at some of the levels."""

    def __init__(self, d: Discretization, method: Method) -> None:
        self.d = d
        self.method = method
        self.history: list[tuple[float, float]] = []  # t, and the estimate then.
        self.saturated = False
        self.lacking: Refined | None = None  # It is found out once it matters.
        # Uneven times, since an error in phase makes the difference vanish now and then.
        count = min(20, max(4, d.steps // 64))
        last = d.steps - d.steps % 2
        self.levels = {4 * int(last * (i / count) ** 1.5 / 4) for i in range(1, count)} - {0}
        self.levels.add(last if d.steps >= LEAST_STEPS else d.steps)
        self.use(2 if d.steps >= LEAST_STEPS and d.grid.points >= LEAST_POINTS else 0.5)

    def use(self, stretch: float) -> None:
        """Start a companion. A spectral error falls so fast that a few points fewer are coarse."""
        method = self.method
        gain = stretch ** min(method.time_order, method.space_order or math.inf)
        if method.space_order:
            points = round(self.d.grid.points / stretch)
        else:
            share = 1.5 if stretch < 1 else max(0.75, 1 - (method.time_order + 2) / 32)
            points = quick_length(self.d.grid.points, share)
            gain = min(gain, MOST_GAIN + 1)
        self.companion = Companion(self.d, method, stretch, points)
        self.factor: float = 1 / abs(gain - 1)

    def compare(self, n: int, level: Field, size: float, limit: float, rough: bool) -> None:
        """Estimate the error of level n. Over `limit`, also find out what is lacking.

        A `rough` level has too few Fourier modes for a run with still fewer to mean anything.
        """
        difference = distance(level, self.companion.reach(n))
        most = BLOWN_UP * size if self.method.space_order else 3 * limit
        if self.companion.stretch > 1 and (rough or not difference <= most):
            self.use(0.5)
            difference = distance(level, self.companion.reach(n))
        apart = not difference <= SATURATED * size
        error = difference * (max(self.factor, 1 / 3) if apart else self.factor)
        self.history.append((self.d.time(n), error if math.isfinite(error) else math.inf))
        self.saturated |= apart
        if error > limit and not self.lacking:
            self.lacking = self._lacking(n, difference, size)

    def _lacking(self, n: int, difference: float, size: float) -> Refined:
        """A third run, with longer steps again, shows how much of the difference is due to τ."""
        second = self.companion
        if second.stretch < 1 or n % 4 or not self.method.space_order:
            return Refined.BOTH
        third = Companion(self.d, self.method, 4, second.d.grid.points).reach(n)
        in_time = max_norm(third - second.state[0])
        share = in_time / 2**self.method.time_order / difference
        if share < 0.25 and in_time < size / 2:
            return Refined.POINTS
        return Refined.STEPS if share > 0.7 else Refined.BOTH

    def compare_other_levels(self, final: Field) -> None:
        """Compare with a run that shares none of the time levels.

        That is for a rapid forcing, which can fool the companion as it does the run.
        """
        d = self.d
        steps = max(LEAST_STEPS, round((1 - OFF_GRID) * d.steps))
        while math.gcd(steps, d.steps) > 1:
            steps += 1
        other = Discretization(d.problem, steps, d.grid.points, d.backend)
        (last,) = deque(states(self.method, other, 0, (other.initial(),)), maxlen=1)
        difference = distance(final, last[0])
        if self.history[-1][1] < difference < math.inf:
            self.history[-1] = (d.time(d.steps), difference)
            self.lacking = Refined.STEPS

    def result(self) -> EstimatedError:
        """Once the two runs have parted, they meet again only by chance. So the largest counts."""
        errors = [error for _, error in self.history]
        error = max(errors) if self.saturated else errors[-1]
        return EstimatedError(error, self.history, self.lacking or Refined.BOTH, self.saturated)


def distance(level: Field, other: Field) -> float:
    """In the max norm, at the first one's nodes."""
    return max_norm(level - resample(other, level.size))
