"""Fronts of the makespan with energy or workload, and the speed of a rule written in NumPy."""

import argparse
import runpy
import time
from itertools import groupby
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import fzframework as fz
from common import DATA, each, gap, load, table
from variants import in_two_factories

ROOT = Path(__file__).parents[1]
RIVALS = ("nsga2", "moead", "rmoead")


def with_energy(name: str) -> fz.ShopProblem:
    shop = in_two_factories(load(name))
    powers = {"power": 4, "idle_power": 1}
    data = {key: fz.Data("machine", [power] * shop.n_machines) for key, power in powers.items()}
    shop = shop.replace(data={**shop.data, **data})
    return fz.problem_for(shop, objectives=["makespan", "energy"], variant="factories")


def factories() -> None:
    figure, covered = Figure(figsize=(11, 9), layout="constrained"), []
    shops = groupby(table("two-factories"), key=lambda row: row["instance"])
    for ax, (name, rows) in zip(figure.subplots(4, 4).flat, shops, strict=True):
        theirs = np.array([[float(row["makespan"]), float(row["energy"])] for row in rows])
        for seconds in (6, 24):  # The second run only if needed, and from scratch.
            ours = fz.solve(with_energy(name), time=seconds, seed=options.seed, workers=2).costs
            if (met := (ours[:, None] <= theirs).all(axis=2).any(axis=0)).all():
                break
        covered += met.tolist()
        print(f"{name:5} {met.sum()} of {len(met)} in {seconds} s", *theirs[~met], flush=True)
        ax.plot(*theirs.T, "s", color="tab:orange", fillstyle="none", markersize=8, label="SPAMA")
        ax.plot(*ours.T, ".-", color="tab:blue", drawstyle="steps-post", label="The default")
        ax.set_title(name)
        ax.ticklabel_format(useOffset=False)
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=2)
    figure.supxlabel("Makespan")
    figure.supylabel("Energy")
    figure.savefig(ROOT / "docs" / "two-factories.png", dpi=80)
    print(f"{sum(covered)} of {len(covered)} points equalled or dominated")


def with_workload(path: Path) -> fz.ShopProblem:
    return fz.problem_for(fz.load(path), objectives=["makespan", "total-workload"])


def rival(path: Path, name: str, time: float, seed: int) -> fz.Floats:
    """They use one core each, so two run at once."""
    example = runpy.run_path(str(ROOT / "examples" / "rmoead.py"))["rmoead"]
    algorithm = example() if name == "rmoead" else name
    return fz.solve(with_workload(path), algorithm, time=time, seed=seed, workers=1).costs


def workload() -> None:
    folder, run = (
        DATA / "instances" / "fuzzy-flexible",
        {"time": options.time, "seed": options.seed},
    )
    paths = [path for kind in ("lei", "fmk") for path in sorted((folder / kind).iterdir())]
    for name in RIVALS:
        rival(paths[0], name, 0.01, 0)
    fronts = list(
        each(rival, [(path, name, *run.values()) for path in paths for name in RIVALS], 2)
    )
    print("shop, workload above the least, makespan above that alone, hypervolumes: ours,", *RIVALS)
    for number, path in enumerate(paths):
        shop, ours = fz.load(path), fz.solve(with_workload(path), **run, workers=2).costs
        least = np.minimum.reduceat(fz.expected(shop.duration), shop.first_option[:-1]).sum()
        alone = fz.solve(shop, **run, workers=2).value
        ends = f"{gap(ours[:, 1].min(), least):+.2f} % {gap(ours[:, 0].min(), alone):+.2f} %"
        volumes = fz.hypervolumes([ours, *fronts[3 * number : 3 * number + 3]])
        print(f"{path.stem:16}{ends}", *(f"{volume:.3f}" for volume in volumes), flush=True)


def rule() -> None:
    """The earliest end first, with noise."""
    problem, rng = fz.problem_for(fz.load("ta01", fuzzify="symmetric")), np.random.default_rng(0)
    for count in (1, 1, 100, 1000):
        began, partial = time.perf_counter(), fz.PartialSchedules(problem, count)
        while not partial.done:
            partial.take(
                (partial.end[..., 1] + 20 * rng.random(partial.ready.shape)).argmin(axis=1)
            )
        problem.appraise(partial.solutions())
        print(
            f"batches of {count}: {count / (time.perf_counter() - began):,.0f} schedules a second"
        )


if __name__ == "__main__":
    suites = {suite.__name__: suite for suite in (factories, workload, rule)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="+", choices=suites)
    parser.add_argument("--time", type=float, default=10, help="for workload")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    for suite in options.suites:
        suites[suite]()
