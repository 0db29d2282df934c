"""The jobs that make figures."""

from pathlib import Path
from typing import Any

from hirota.pipeline.jobs.gathering import Block, gather, verified
from hirota.rendering.convergence import draw_convergence
from hirota.rendering.profile import draw_profile
from hirota.study.problems import build_problem


def profile(outputs: list[Path], run: tuple[str, str], settings: dict[str, Any]) -> None:
    draw_profile(outputs, verified(*run), build_problem(settings))


def convergence(outputs: list[Path], blocks: list[Block]) -> None:
    draw_convergence(outputs, gather(blocks)[0])
