from dataclasses import replace

import pytest
from support import ROOT, call, tool

from hirota.analysis.measure import measure
from hirota.analysis.rates import rate_table
from hirota.audit.subjects import run, soliton
from hirota.rendering import latex, plain
from hirota.rendering.escape import SYMBOLS

HOSTILE = r"50% & $x_1^2$ #{~} \input{nothing} <b> [é, ñ, 波] " + " ".join(SYMBOLS)


@pytest.fixture(scope="module")
def table():
    runs = {
        name: [
            replace(run(soliton(amplitude), 2 * nu, nu), job={"experiment": name}) for nu in grids
        ]
        for name, amplitude, grids in (
            ("strong_é", 1, [400]),
            ("a", 0.5, [30, 200]),
            ("b", 0.5, [200]),
        )
    }
    frame = rate_table([measure(result, None) for block in runs.values() for result in block])
    return frame, {name: block[0].problem for name, block in runs.items()}


@pytest.mark.parametrize(
    ("value", "text"), [(0.0620065, "6.20065(-2)"), (9.999996e-4, "1.00000(-3)"), (0, "0.00000(0)")]
)
def test_numbers_are_written_as_in_the_paper(value, text):
    assert latex.scientific(value) == text


def test_only_the_runs_that_broke_up_or_are_unresolved_are_marked(table):
    lines = latex.fragment(*table, None).splitlines()
    marks = [line.partition("$^{")[2][:8] for line in lines if line[1:2].isdigit()]
    assert marks == [r"\dagger}", r"\ddagger", "", ""]
    assert sum("footnotesize" in line for line in lines) == 2


def test_a_caption_stays_text_in_html(table):
    assert "<b>" not in plain.html(plain.formatted(table[0]), HOSTILE)


def test_the_papers_tables_and_a_hostile_one_compile_in_amsart(table, tmp_path):
    (tmp_path / "own.tex").write_text(latex.fragment(*table, HOSTILE), "ascii")
    for n in (1, 2, 3):
        (tmp_path / f"t{n}.tex").write_bytes((ROOT / "tables" / f"table{n}.tex").read_bytes())
    (tmp_path / "main.tex").write_text(
        r"\documentclass{amsart}\begin{document}\input{t1}\input{own}"
        r"\begin{table}\input{t2}\caption{x}\end{table}\input{t3}\end{document}"
    )
    log = call(tool("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "main", cwd=tmp_path)
    assert "Output written" in log
    assert "Overfull" not in log
