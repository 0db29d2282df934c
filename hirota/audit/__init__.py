"""Tests of the paper's other claims.

Each topic is a module with three functions. `measure(part)` computes rows of evidence, one job for
each part. `summarise` turns all of them into the topic's table, and `judge` that into claims.
"""

EXPERIMENTS = ("example1_hirota", "example1_cmkdv", "example2_cmkdv", "example2_sh", "soliton")
TOPICS = {
    "h1": (*EXPERIMENTS, "soliton_wide"),
    "orders": ("tau", "h", "path"),
    "consistency": ("tau", "h"),
    "modified": (*EXPERIMENTS, "small_lambda", "break_up"),
    "lemmas": ("all",),
    "conservation": ("all",),
    "solutions": ("all",),
    "balance": ("all",),
    "growth": tuple(f"{kappa / 10:g}" for kappa in range(-4, 9)),
    "breakup": ("all",),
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
