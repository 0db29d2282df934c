"""The report's text, with every number filled in from the evidence."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from jinja2 import StrictUndefined, Template

from hirota.analysis import comparison
from hirota.audit.topic import Verdict, rows_of
from hirota.audit.topics import breakup, growth, lemmas
from hirota.paper import publication
from hirota.rendering.tables.plain import markdown

TEMPLATE = Path(__file__).with_name("replication.md")


def span(nu: pd.Series) -> str:
    """The range of ν, or its one value."""
    if nu.min() == nu.max():
        return str(nu.min())
    return f"{nu.min()} to {nu.max()}"


def agreement(compared: pd.DataFrame) -> pd.DataFrame:
    """The printed errors, in groups that agree equally well and for the same reason."""
    errors = compared[compared["quantity"] == "error"]
    groups = []
    for (verdict, explanation), rows in errors.groupby(["verdict", "explanation"]):
        runs = []
        for name, nu in rows.groupby("experiment", sort=False)["nu"]:
            runs.append(f"`{name}`, ν = {span(nu)}")
        if verdict == comparison.Verdict.MATCH:
            outcome = "all six digits match"
        else:
            outcome = str(explanation or verdict)
        groups.append(
            {
                "runs": "; ".join(runs),
                "count": len(rows),
                "relative difference": f"up to {rows['relative_difference'].max():.1e}",
                "outcome": outcome,
            }
        )
    return pd.DataFrame(groups)


def rate_list(rates: pd.Series) -> str:
    """The rates of one series, for one cell of a table."""
    return ", ".join(f"{rate:.3f}" for rate in rates.dropna())


def h1_rates(h1: pd.DataFrame) -> pd.DataFrame:
    """Each experiment's rates in the two norms."""
    experiments = []
    for name, rows in h1.groupby("series", sort=False):
        experiments.append(
            {
                "experiment": f"`{name}`",
                "ν": span(rows["nu"]),
                "H¹ rates": rate_list(rows["order"]),
                "max-norm rates": rate_list(rows["rate"]),
            }
        )
    return pd.DataFrame(experiments)


def round_off(table: pd.DataFrame) -> pd.DataFrame:
    """The printed value's difference from ours, beside those that plain elimination makes."""
    return pd.DataFrame(
        {
            "experiment": "`" + table["experiment"] + "`",
            "ν": table["nu"],
            "printed": [f"{difference:.1e}" for difference in table["printed"]],
            "natural order": table["natural_order"],
            "folded order": table["folded_order"],
        }
    )


def solvability(table: pd.DataFrame) -> pd.DataFrame:
    """The random systems and the soliton's, side by side."""
    random = rows_of(table, "random").reset_index()
    soliton = rows_of(table, "soliton").reset_index()
    return pd.DataFrame(
        {
            "τC₁λ²": [f"{ratio:g}" for ratio in random["tau_c1_lambda2"]],
            "random systems, not positive definite": random["indefinite"],
            "random systems, singular so far": random["singular"],
            "least singular value, random": random["least_singular_value"],
            "least singular value, soliton": soliton["least_singular_value"],
        }
    )


def by_topic(findings: pd.DataFrame) -> dict[str, list[str]]:
    """The sentences of each topic's findings."""
    found: dict[str, list[str]] = {}
    for path, evidence in zip(findings["table"], findings["evidence"], strict=True):
        found.setdefault(Path(path).stem, []).append(evidence)
    return found


def page(tables: Mapping[str, pd.DataFrame], runs: pd.DataFrame) -> str:
    """The report, from the topics' tables and `tables["claims"]`.

    `runs` has the rows of the topic h1 before they are rounded, to compare with the printed errors.
    """
    errors = {}
    for series, nu, error in zip(runs["series"], runs["nu"], runs["max_error"], strict=True):
        errors[series, nu] = comparison.Computed(error)
    printed = publication()
    compared = comparison.compare(printed, errors)

    rows = tables["claims"]
    rows = rows.assign(evidence=rows["evidence"] + " ([data](../" + rows["table"] + "))")
    claims = rows[rows["verdict"] != Verdict.MEASURED]
    findings = rows[rows["verdict"] == Verdict.MEASURED]

    text = TEMPLATE.read_text("utf-8")
    template: Template = Template(text, undefined=StrictUndefined, keep_trailing_newline=True)
    return template.render(
        summary=comparison.summary(printed, compared),
        agreement=markdown(agreement(compared)),
        first=compared.iloc[0],
        claims=markdown(claims[["source", "claim", "criterion", "evidence", "verdict"]]),
        count=len(claims),
        confirmed=(claims["verdict"] == Verdict.CONFIRMED).sum(),
        found=by_topic(findings),
        h1=markdown(h1_rates(tables["h1"])),
        roundoff=markdown(round_off(tables["roundoff"])),
        solvability=markdown(solvability(tables["solvability"])),
        systems=tables["solvability"]["systems"].max(),
        broken=rows_of(tables["modified"], "break_up").iloc[-1],
        trials=lemmas.TRIALS,
        lost=breakup.LOST,
        long=breakup.LONG,
        horizon=growth.HORIZON,
        resolved=growth.RESOLVED,
        threshold=growth.threshold(),
    )
