"""The jobs that make figures."""

from pathlib import Path
from typing import Any

from hirota.pipeline.jobs.gathering import gather, verified
from hirota.rendering.figures.convergence import draw_convergence
from hirota.rendering.figures.methods import draw_methods
from hirota.rendering.figures.profile import draw_profile
from hirota.study.problems import build_problem


def profile(outputs: list[Path], run: dict[str, str], problem: dict[str, Any]) -> None:
    exact = build_problem(problem) if "exact" in problem else None
    draw_profile(outputs, verified(**run), exact)


def convergence(outputs: list[Path], series: list[dict[str, Any]]) -> None:
    draw_convergence(outputs, [gather(**each) for each in series])


def methods(outputs: list[Path], series: list[dict[str, Any]]) -> None:
    finest = [verified(**list(each["runs"].values())[-1]) for each in series]
    draw_methods(outputs, [gather(**each) for each in series], finest)
