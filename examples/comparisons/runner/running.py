"""Doing the runs that are missing, and keeping their values in a table."""

import csv
import multiprocessing
import sys
import time
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import Any

from runner.experiment import Experiment, Trial

Row = dict[str, Any]
_KEYS = ("shop", "method", "seed")
_experiment: Experiment
"""The workers inherit it, with its kernels loaded."""


def read(path: Path) -> list[Row]:
    kinds = {"shop": str, "method": str, "seed": int, "front": str}
    lines = path.read_text("utf-8").splitlines() if path.is_file() else []
    return [
        {key: kinds.get(key, float)(cell) for key, cell in row.items() if cell}
        for row in csv.DictReader(lines)
    ]


def write(path: Path, rows: Sequence[Row]) -> None:
    with (draft := path.with_suffix(".draft")).open("w", encoding="utf-8", newline="") as file:
        columns = list(dict.fromkeys(key for row in rows for key in row))
        writer = csv.DictWriter(file, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(sorted(rows, key=key_of))
    draft.replace(path)


def key_of(row: Row) -> tuple[Any, ...]:
    return tuple(row[key] for key in _KEYS)


def trial_of(
    experiment: Experiment, rows: Sequence[Row], shop: str, method: str, seed: int
) -> Trial:
    own = [row for row in rows if row["shop"] == shop and row["seed"] < experiment.pilot_seeds]
    pilots = {name: [row for row in own if row["method"] == name] for name in experiment.pilots}
    return Trial(shop, method, seed, pilots)


def quick(experiment: Experiment, shop: str) -> list[Row]:
    """Each method once, with a tiny budget."""
    rows: list[Row] = []
    for method in dict.fromkeys([*experiment.pilots, *experiment.methods]):
        trial = trial_of(experiment, rows, shop, method, 0)
        trial.is_quick = True
        rows.append(trial.row(experiment))
    return rows


def complete(
    experiment: Experiment, path: Path, shops: Sequence[str], seeds: int, processes: int
) -> list[Row]:
    """The table's runs and the missing ones. It is written every few seconds, and at any end."""
    rows, written = read(path), time.monotonic()
    try:
        for row in _missing(experiment, rows, shops, seeds, processes):
            rows.append(row)
            if time.monotonic() > written + 5:
                write(path, rows)
                written = time.monotonic()
    finally:
        if rows:
            write(path, rows)
    return rows


def _missing(
    experiment: Experiment, rows: list[Row], shops: Sequence[str], seeds: int, processes: int
) -> Iterator[Row]:
    """Seed by seed, so that rivals take turns, and what is stopped early is still balanced."""
    global _experiment
    _experiment, began = experiment, time.monotonic()
    quick(experiment, shops[0])
    for methods, count in (
        (experiment.pilots, experiment.pilot_seeds),
        (experiment.methods, seeds),
    ):
        done = set(map(key_of, rows))
        keys = [(shop, m, seed) for seed, shop, m in product(range(count), shops, methods)]
        trials = [trial_of(experiment, rows, *key) for key in keys if key not in done]
        with multiprocessing.get_context("fork").Pool(processes) as pool:
            for number, row in enumerate(pool.imap_unordered(_row, trials), 1):
                if sys.stderr.isatty():
                    spent = time.monotonic() - began
                    print(
                        f"{number} of {len(trials)} runs, {spent:.0f} s", end="\r", file=sys.stderr
                    )
                yield row


def _row(trial: Trial) -> Row:
    return trial.row(_experiment)
