"""An experiment as Markdown: our figures beside the published ones, scales, and verdicts."""

import math
from collections.abc import Sequence

import numpy as np

from runner.experiment import Experiment
from runner.verdicts import Claim, Means


def table(rows: Sequence[Sequence[object]]) -> str:
    header, *rest = (f"| {' | '.join(map(str, row))} |" for row in rows)
    return "\n".join([header, "|" + "---|" * len(rows[0]), *rest])


def number(value: float) -> str:
    """Four or five digits, and no more than three decimals."""
    decimals = 3 if abs(value) < 1 else 2 if abs(value) < 100 else 1 if abs(value) < 10_000 else 0
    return f"{round(value, decimals) + 0:,.{decimals}f}".replace("-", "−")


def scale(means: Means) -> str:
    low, high = min(means.seeds.values(), default=0), max(means.seeds.values(), default=0)
    seeds = f"{low} to {high} seeds" if low < high else f"{low} seed{'s' * (low != 1)}"
    experiment = means.experiment
    ours = f"{len(means.shops)} of {len(experiment.shops)} shops × {seeds} of {experiment.seeds}"
    return (
        f"Scale: here {ours if means.shops else 'no runs'}; in the paper, {experiment.their_scale}."
    )


def published_overall(means: Means, method: str, measure: str) -> float:
    """Over the shops that were run, if the paper has each."""
    overall = means.experiment.published.get(measure, {}).get("all", {})
    return overall.get(method, np.mean(means.published(method, measure)))


def figures(means: Means, with_published: bool = True) -> list[str]:
    experiment: Experiment = means.experiment
    if not means.shops:
        return []

    def cell(method: str, measure: str, shop: int | None) -> str:
        if not means.has(method, measure):
            return ""
        ours = means(method, measure)[0]
        theirs = (
            published_overall(means, method, measure)
            if shop is None
            else means.published(method, measure)[shop]
        )
        return number(ours.mean() if shop is None else ours[shop]) + (
            f" ({theirs:.5g})" if with_published and not np.isnan(theirs) else ""
        )

    tables = [
        [[measure, *experiment.methods]]
        + [
            [name, *(cell(m, measure, k) for m in experiment.methods)]
            for k, name in enumerate(means.shops)
        ]
        for measure in experiment.by_shop
    ]
    if experiment.overall:
        rows = [
            [m, *(cell(m, measure, None) for measure in experiment.overall)]
            for m in experiment.methods
        ]
        tables.append([["Mean over the shops", *experiment.overall], *rows])
    return list(map(table, tables))


def verdicts(means: Means) -> str:
    rows = [["Claim", "Ours, with its 95 % interval", "Tolerance", "Verdict"]]
    for claim in means.experiment.claims:
        verdict, found = claim.judged(means)
        ours = "{} ({} to {})".format(*map(number, found)) if found else ""
        ours = ours.replace("−inf to inf", "too few runs")
        rows.append([claim.text, ours, _tolerance(claim), f"**{verdict}**"])
    return table(rows)


def _tolerance(claim: Claim) -> str:
    low, high = (f"{end:g}".replace("-", "−") for end in (claim.low, claim.high))
    if math.isinf(claim.low) or math.isinf(claim.high):
        return f"below {high}" if math.isinf(claim.low) else f"above {low}"
    return f"{low} to {high}"


def section(means: Means) -> list[str]:
    experiment = means.experiment
    return [
        f"{experiment.source}. {experiment.about}",
        scale(means),
        *figures(means),
        verdicts(means),
    ]
