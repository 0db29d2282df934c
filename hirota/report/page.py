"""The report's text, with every number filled in from the evidence."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from jinja2 import StrictUndefined, Template

from hirota.analysis import comparison
from hirota.audit import EXPERIMENTS
from hirota.audit.topics.growth import threshold
from hirota.paper import PRINTED
from hirota.rendering.plain import markdown


def agreement(compared: pd.DataFrame) -> pd.DataFrame:
    """The printed errors, in groups that agree equally well and for the same reason."""
    errors = compared[compared["quantity"] == "error"]
    return pd.DataFrame(
        {
            "printed errors": "; ".join(
                f"`{name}`, ν = " + " to ".join(map(str, sorted({nu.min(), nu.max()})))
                for name, nu in rows.groupby("experiment", sort=False)["nu"]
            ),
            "count": len(rows),
            "relative difference": f"up to {rows['relative_difference'].max():.1e}",
            "verdict": f"{verdict}: {why}" if why else verdict,
        }
        for (verdict, why), rows in errors.groupby(["verdict", "explanation"])
    )


def h1_rates(h1: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "experiment": f"`{name}`",
            "ν": f"{rows['nu'].min()} to {rows['nu'].max()}",
            "H¹ rates": ", ".join(rows["order"].dropna().map("{:.3f}".format)),
            "last max-norm rate": f"{rows['rate'].iloc[-1]:.3f}",
        }
        for name, rows in h1.groupby("series", sort=False)
    )


def page(tables: Mapping[str, pd.DataFrame], runs: pd.DataFrame) -> str:
    errors = dict(zip(zip(runs["series"], runs["nu"], strict=True), runs["max_error"], strict=True))
    compared = comparison.compare(comparison.read_printed(PRINTED), errors)
    claims, modified = tables["claims"], tables["modified"]
    own = modified[modified["series"].isin(EXPERIMENTS)]
    linked = claims.assign(evidence=claims["evidence"] + " ([data](../" + claims["table"] + "))")
    text = Path(__file__).with_name("replication.md").read_text("utf-8")
    template: Template = Template(text, undefined=StrictUndefined, keep_trailing_newline=True)
    return template.render(
        summary=comparison.summary(compared),
        agreement=markdown(agreement(compared)),
        first=compared.iloc[0],
        claims=markdown(linked[["claim", "verdict", "evidence"]]),
        count=len(claims),
        confirmed=(claims["verdict"] == "confirmed").sum(),
        h1=markdown(h1_rates(tables["h1"]), {}),
        roundoff=markdown(
            tables["roundoff"]
            .drop(columns="alike")
            .rename(columns=lambda c: c.replace("_", " ").replace("nu", "ν")),
            {"printed": ".1e"},
        ),
        runs=len(own),
        small_enough=(own["tau_c1_lambda2"] < 1).sum(),
        broken=modified[modified["series"] == "break_up"].iloc[-1],
        threshold=threshold(),
    )
