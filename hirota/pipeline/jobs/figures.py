"""The jobs that make figures."""

from pathlib import Path

from hirota.pipeline.jobs.gathering import gather, verified
from hirota.pipeline.jobs.kinds import ConvergencePlot, MethodsPlot, Profile
from hirota.rendering.figures.convergence import draw_convergence
from hirota.rendering.figures.methods import draw_methods
from hirota.rendering.figures.profile import draw_profile
from hirota.study.problems import build_problem


def profile(outputs: list[Path], job: Profile) -> None:
    """One run at its final time."""
    exact = build_problem(job.problem) if "exact" in job.problem else None
    draw_profile(outputs, verified(job.run), exact)


def convergence(outputs: list[Path], job: ConvergencePlot) -> None:
    """Errors against ν."""
    draw_convergence(outputs, [gather(each) for each in job.series])


def methods(outputs: list[Path], job: MethodsPlot) -> None:
    """Methods side by side, with the course in time of the finest run of each."""
    finest = [verified(each.runs[max(each.runs)]) for each in job.series]
    draw_methods(outputs, [gather(each) for each in job.series], finest)
