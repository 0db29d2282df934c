"""The report's text, with every number filled in from the evidence."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from jinja2 import StrictUndefined, Template

from hirota import paper
from hirota.analysis import comparison
from hirota.audit.topics import breakup, growth, lemmas
from hirota.rendering.tables.plain import markdown


def agreement(compared: pd.DataFrame) -> pd.DataFrame:
    """The printed errors, in groups that agree equally well and for the same reason."""
    errors = compared[compared["quantity"] == "error"]
    return pd.DataFrame(
        {
            "runs": "; ".join(
                f"`{name}`, ν = " + " to ".join(map(str, sorted({nu.min(), nu.max()})))
                for name, nu in rows.groupby("experiment", sort=False)["nu"]
            ),
            "count": len(rows),
            "relative difference": f"up to {rows['relative_difference'].max():.1e}",
            "outcome": why
            or ("all six digits match" if verdict == comparison.Verdict.MATCH else verdict),
        }
        for (verdict, why), rows in errors.groupby(["verdict", "explanation"])
    )


def h1_rates(h1: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "experiment": f"`{name}`",
            "ν": f"{rows['nu'].min()} to {rows['nu'].max()}",
            "H¹ rates": ", ".join(rows["order"].dropna().map("{:.3f}".format)),
            "max-norm rates": ", ".join(rows["rate"].dropna().map("{:.3f}".format)),
        }
        for name, rows in h1.groupby("series", sort=False)
    )


def round_off(roundoff: pd.DataFrame, compared: pd.DataFrame) -> pd.DataFrame:
    printed = compared.query("quantity == 'error'")[["experiment", "nu", "relative_difference"]]
    both = printed.merge(roundoff).assign(experiment=lambda rows: "`" + rows["experiment"] + "`")
    return both.set_axis(["experiment", "ν", "printed", "natural order", "folded order"], axis=1)


def solvability(table: pd.DataFrame) -> pd.DataFrame:
    random, soliton = (table[table["series"] == name] for name in ("random", "soliton"))
    return pd.DataFrame(
        {
            "τC₁λ²": random["tau_c1_lambda2"].map("{:g}".format).to_numpy(),
            "random systems, not positive definite": random["indefinite"].to_numpy(),
            "random systems, singular so far": random["singular"].to_numpy(),
            "least singular value, random": random["least_singular_value"].to_numpy(),
            "least singular value, soliton": soliton["least_singular_value"].to_numpy(),
        }
    )


def page(tables: Mapping[str, pd.DataFrame], runs: pd.DataFrame) -> str:
    errors = {}
    for name, nu, error in zip(runs["series"], runs["nu"], runs["max_error"], strict=True):
        errors[name, nu] = comparison.Computed(error)
    printed = paper.publication()
    compared = comparison.compare(printed, errors)
    rows = tables["claims"]
    rows = rows.assign(evidence=rows["evidence"] + " ([data](../" + rows["table"] + "))")
    claims, findings = rows[rows["verdict"] != "measured"], rows[rows["verdict"] == "measured"]
    topics = findings["table"].map(lambda path: Path(path).stem)
    text = Path(__file__).with_name("replication.md").read_text("utf-8")
    template: Template = Template(text, undefined=StrictUndefined, keep_trailing_newline=True)
    return template.render(
        summary=comparison.summary(printed, compared),
        agreement=markdown(agreement(compared)),
        first=compared.iloc[0],
        claims=markdown(claims[["source", "claim", "criterion", "evidence", "verdict"]]),
        count=len(claims),
        confirmed=(claims["verdict"] == "confirmed").sum(),
        found=findings["evidence"].groupby(topics).agg(list).to_dict(),
        h1=markdown(h1_rates(tables["h1"]), {}),
        roundoff=markdown(round_off(tables["roundoff"], compared), {"printed": ".1e"}),
        solvability=markdown(solvability(tables["solvability"])),
        systems=tables["solvability"]["systems"].max(),
        broken=tables["modified"].query("series == 'break_up'").iloc[-1],
        trials=lemmas.TRIALS,
        lost=breakup.LOST,
        long=breakup.LONG,
        growth=growth,
    )
