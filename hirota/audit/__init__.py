"""Tests of the paper's claims, and measurements of our own.

Each topic is a module with three functions. `measure(part)` computes rows of evidence, one job for
each part. `summarise` turns all of them into the topic's table, and `judge` turns that into
claims of the paper, each with a verdict, and findings of ours, which have none.
"""

EXPERIMENTS = ("example1_hirota", "example1_cmkdv", "example2_cmkdv", "example2_sh", "soliton")
TOPICS = {
    "h1": (*EXPERIMENTS, "soliton_wide"),
    "orders": ("tau", "h", "path", "modified"),
    "consistency": ("tau", "h"),
    "modified": (*EXPERIMENTS, "small_lambda", "break_up"),
    "lemmas": ("all",),
    "solvability": ("soliton", "random"),
    "conservation": ("all",),
    "solutions": ("all",),
    "balance": ("all",),
    "growth": tuple(f"{kappa / 10:g}" for kappa in range(-4, 9)),
    "breakup": ("all", "long"),
    "roundoff": (
        "example1_cmkdv-320",
        "example1_cmkdv-640",
        "example2_cmkdv-1280",
        "example2_sh-1280",
    ),
}
FIGURES = {  # And the topics that each shows.
    "orders": ("h1", "orders", "consistency"),
    "modified": ("modified",),
    "conservation": ("conservation", "balance"),
    "growth": ("growth",),
    "breakup": ("breakup",),
}
