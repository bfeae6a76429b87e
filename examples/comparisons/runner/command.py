"""The command line of a script, and of a whole paper."""

import argparse
import os
from pathlib import Path

from runner import running
from runner.experiment import Experiment
from runner.shops import published_shop
from runner.tables import figures, section
from runner.verdicts import Means


def parser(description: str) -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(description=description)
    made.add_argument("--full", action="store_true", help="do the missing runs, and give verdicts")
    made.add_argument("--seeds", type=int, help="with --full: at most so many seeds")
    made.add_argument("--shops", type=int, help="with --full: only so many shops, from the first")
    made.add_argument(
        "--folder", type=Path, help="with --full: keep the runs there, not beside the script"
    )
    made.add_argument(
        "--processes", type=int, help="with --full: runs at once; by default one a core"
    )
    return made


def parsed(made: argparse.ArgumentParser) -> argparse.Namespace:
    options = made.parse_args()
    for name in ("seeds", "shops", "folder", "processes"):
        if (given := getattr(options, name)) is not None and not options.full:
            made.error(f"--{name} needs --full")
        if isinstance(given, int) and given < 1:
            made.error(f"--{name} must be at least 1")
    return options


def main(experiment: Experiment, script: str) -> None:
    perform(experiment, Path(script), parsed(parser(experiment.title)))


def perform(experiment: Experiment, script: Path, options: argparse.Namespace) -> None:
    print(f"## {experiment.title}\n", flush=True)
    shops = experiment.shops[: options.shops if options.full else 1]
    lacking = next((name for name in shops if not published_shop(name)), None)
    if lacking:
        print(f"{lacking} is not at hand (see `fz fetch` and FZ_DATA): a stand-in takes its place.")
    if lacking or not options.full:
        shop = lacking or shops[0]
        means = Means(experiment, running.quick(experiment, shop))
        print(f"{experiment.source}. A quick run, with a tiny budget: it has no verdict.")
        for table in figures(means, with_published=False):
            print("", table.replace(f"| {lacking} |", f"| {lacking}, stand-in |"), sep="\n")
        print("\nFor the published figures and the verdicts, give --full, or see docs/evidence.\n")
        return
    folder = options.folder / script.parent.name if options.folder else script.parent
    folder.mkdir(parents=True, exist_ok=True)
    seeds = min(options.seeds or experiment.seeds, experiment.seeds)
    processes = options.processes or os.cpu_count() or 1
    rows = running.complete(experiment, folder / f"{script.stem}.csv", shops, seeds, processes)
    print(*section(Means(experiment, rows)), "", sep="\n\n", flush=True)
