"""Try to get below public tables of best-known values, and keep each schedule that does."""

import argparse
import json
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import Path

import numpy as np

import fzframework as fz
from common import load, path, table
from objectives import dated

FOLDER = Path(__file__).with_name("below-best-known")
TABLES = ("hard-bounds", "setups", "weighted-tardiness", "workers")


def open_cases() -> Iterator[tuple[str, dict[str, str]]]:
    """Each row whose best-known value is not proven optimal, after its table."""
    for source in TABLES:
        for row in table(source):
            if float(row.get("lower_bound", 0)) < float(row["best_known"]):
                yield source, row


def path_for(row: dict[str, str]) -> Path:
    """The shops with workers lie apart, since some differ from others' names only by case."""
    folder = FOLDER / "workers" if path(row["instance"]).parent.name == "workers" else FOLDER
    return folder / ("-".join(filter(None, [row["instance"], row.get("factor")])) + ".json")


def attempt(row: dict[str, str], time: float, seed: int) -> fz.Result:
    """The algorithm is told nothing about the table."""
    shop = load(row["instance"])
    if "factor" in row:
        shop = fz.problem_for(dated(shop, float(row["factor"])), objectives=["total-tardiness"])
    return fz.solve(shop, time=time, seed=seed, workers=2)


def keep_if_better(source: str, row: dict[str, str], result: fz.Result, time: float) -> None:
    """For each job, each step's machine (from 0), its start, and any worker (from 0)."""
    kept, schedule, shop = path_for(row), result.schedule, result.instance
    known = json.loads(kept.read_text())["value"] if kept.exists() else float(row["best_known"])
    if result.value >= known:
        return
    columns = [schedule.machine, schedule.start[:, 0], *[schedule.worker] * bool(shop.worker_names)]
    steps = np.column_stack(columns).astype(int)
    jobs = [own.tolist() for own in np.split(steps, shop.first_operation[1:-1])]
    about = {"instance": row["instance"], "factor": row.get("factor"), "table": source}
    figures = {"value": round(result.value), "seconds": time, "jobs": jobs}
    kept.write_text(json.dumps(about | figures, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="+", help="such as 'behnke1*' or la38-1.3")
    parser.add_argument("--time", type=float, default=120)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--new", action="store_true", help="only where none is kept")
    options = parser.parse_args()
    FOLDER.mkdir(exist_ok=True)
    for source, row in open_cases():
        name, is_kept = path_for(row).stem, path_for(row).exists()
        if any(fnmatch(name, p) for p in options.patterns) and not (options.new and is_kept):
            result = attempt(row, options.time, options.seed)
            keep_if_better(source, row, result, options.time)
            print(f"{name:12}{result.value:8.0f}, table {row['best_known']}", flush=True)
