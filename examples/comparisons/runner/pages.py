"""The manual's pages, from the stored runs."""

import runpy
import tomllib
from collections import Counter
from pathlib import Path

import numpy as np

from runner.experiment import Experiment
from runner.running import read
from runner.tables import published_overall, section, table
from runner.verdicts import NOT_RUN, VERDICTS, Means

HERE = Path(__file__).parents[1]
DOCS = HERE.parents[1] / "docs" / "evidence"
PAPERS = sorted(path.parent for path in HERE.glob("*/paper.toml"))


def experiment_of(script: Path) -> Experiment:
    return runpy.run_path(str(script))["EXPERIMENT"]


def about(paper: Path) -> dict:
    return tomllib.loads((paper / "paper.toml").read_text("utf-8"))


def scripts_of(paper: Path) -> list[Path]:
    return [paper / f"{name}.py" for name in about(paper)["experiments"]]


def stored(script: Path) -> Means:
    return Means(experiment_of(script), read(script.with_suffix(".csv")))


def pages() -> dict[Path, str]:
    """Each paper's page, and the index with its table renewed."""
    found, rows = {}, [["Paper", *map(str.capitalize, VERDICTS)]]
    for paper in PAPERS:
        facts, name = about(paper), f"{paper.name.replace('_', '-')}.md"
        counts = Counter({NOT_RUN: len(reasons := facts.get("not-run", {}))})
        blocks = [
            f"# {facts['title']}",
            f"{facts['subject']} Published figures are in brackets. [The index](comparisons.md) "
            "says how to read the verdicts. This page is generated from the stored runs.",
            f"```console\npython examples/comparisons/run.py {paper.name} --full\n```",
        ]
        for script in scripts_of(paper):
            means = stored(script)
            counts.update(claim.judged(means)[0] for claim in means.experiment.claims)
            link = f"[{script.name}](../../examples/comparisons/{paper.name}/{script.name})"
            first, *rest = section(means)
            blocks += [f"## {means.experiment.title}", f"{link}. {first}", *rest]
            if means.experiment.picture and means.shops:
                blocks.append(f"![The means by method]({_picture_of(script).name})")
        if reasons:
            blocks += ["## Not run", table([["Experiment", "Reason"], *reasons.items()])]
        found[DOCS / name] = "\n\n".join(blocks) + "\n"
        rows.append([f"[{facts['title']}]({name})", *(counts[verdict] for verdict in VERDICTS)])
    blocks = (DOCS / "comparisons.md").read_text("utf-8").split("\n\n")
    index = (table(rows) if block.startswith("| Paper |") else block for block in blocks)
    return found | {DOCS / "comparisons.md": "\n\n".join(index)}


def _picture_of(script: Path) -> Path:
    return DOCS / f"{script.parent.name}-{script.stem}.png".replace("_", "-")


def draw(script: Path) -> None:
    """Our means with their intervals, and the published ones."""
    from matplotlib.figure import Figure

    means = stored(script)
    measures, methods = means.experiment.picture, means.experiment.methods
    if not (measures and means.shops):
        return
    figure = Figure(figsize=(9, 1.3 + 0.3 * len(methods)), layout="constrained")
    for ax, measure in zip(
        np.ravel(figure.subplots(1, len(measures), sharey=True)), measures, strict=True
    ):
        value, low, high = np.transpose([means.interval(means(m, measure)) for m in methods])
        ax.errorbar(
            value, methods, xerr=[value - low, high - value], fmt="o", label="ours, 95 % interval"
        )
        theirs = [published_overall(means, method, measure) for method in methods]
        if not np.isnan(theirs).all():
            ax.plot(theirs, methods, "x", color="black", label="published")
        ax.set_xlabel(measure)
        ax.grid(color="0.9")
    figure.axes[0].invert_yaxis()
    figure.legend(
        *figure.axes[0].get_legend_handles_labels(),
        loc="outside upper center",
        ncols=2,
        frameon=False,
    )
    figure.savefig(_picture_of(script), dpi=90)
