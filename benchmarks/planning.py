"""A planner's week: calm replanning, what shifts cost the search, and the time to write files."""

import argparse
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

import numpy as np

import fzframework as fz
from objectives import best_rule

DAY, TWO_SHIFTS = "Mon-Fri 08:00-16:00", "Mon-Fri 06:00-22:00"
START = "2027-01-11T06:00"
CENTRES = {
    "Saw": (TWO_SHIFTS, 1),
    "Lathe": (DAY, 2),
    "Mill": (TWO_SHIFTS, 2),
    "Drill": (DAY, 1),
    "Weld": (DAY, 2),
    "Plater": (DAY, "unlimited"),
    "Paint": (DAY, 1),
    "Pack": (DAY, 1),
}


def plant(folder: Path, orders: int, seed: int = 0) -> list[Path]:
    """An invented export, of about 22 orders a week, and its table of machines."""
    rng, rows = np.random.default_rng(seed), []
    for order in range(orders):
        route = sorted(rng.choice(len(CENTRES), rng.integers(4, 7), replace=False))
        due = date(2027, 1, 14) + timedelta(int(rng.integers(orders * 7 // 24 + 1)))
        about = [due, rng.choice([1, 1, 2, 4]), f"Customer {chr(65 + rng.integers(12))}"]
        for step, machine in enumerate(np.array([*CENTRES])[route], 1):
            usual = {"Saw": 200, "Mill": 420, "Lathe": 220, "Weld": 220, "Plater": 600}
            likely = int(usual.get(machine, 110) * rng.uniform(0.4, 1.6))
            times = [round(0.85 * likely), likely, round(1.6 * likely)]
            rows.append([f"WO-{1001 + order}", 10 * step, machine, *times, *about])
    header = ["job", "step", "machine", "min", "likely", "max", "due", "weight", "customer"]
    machines = [["machine", "hours", "count"], *([name, *own] for name, own in CENTRES.items())]
    paths = [folder / f"orders-{orders}.csv", folder / "machines.csv"]
    for path, table in zip(paths, ([header, *rows], machines), strict=True):
        path.write_bytes(fz.table_bytes(table, ".csv"))
    return paths


def load(paths: list[Path], **options: object) -> fz.Instance:
    return fz.load(paths[0], tables=paths[1:], start=START, unit="min", **options)


def calm(folder: Path, orders: int = 60, seconds: float = 5) -> None:
    """The weighted tardiness in hours, and the operations that moved, for each way to replan."""
    (broken := folder / "breakdown.csv").write_text("machine,from,to\nMill 1,2027-01-12,2027-01-15")
    for seed in range(2):
        paths = plant(folder, orders, seed)
        first = fz.problem_for(load(paths), objectives=["total-tardiness"])
        plan = fz.solve(first, time=2 * seconds, seed=seed)
        print(f"plan {plan.value / 60:.0f}, best rule {best_rule(first) / 60:.0f}")
        ways = {
            "calm": {"objectives": ["calm"]},
            "at most 10": {"objectives": ["calm"], "constraints": {"changes": 10}},
            "tardiness first": {"goals": {"total-tardiness": None, "changes": None}},
        }
        for event, more in (("nothing new", []), ("a breakdown", [broken])):
            shop = load(paths + more, plan=plan.schedule)
            judge = fz.problem_for(shop, objectives=["total-tardiness", "changes"])
            kept = fz.part("sampling", "from-plan").sample(judge, 1, np.random.default_rng(0))
            line = [f"as it was {judge.score(kept).costs[0, 0] / 60:.0f}"]
            for name, aims in ways.items():
                found = fz.solve(fz.problem_for(shop, **aims), time=seconds, seed=9).schedule
                late, moved = judge.appraise(fz.Solutions(shop, found.order, found.option)).costs[0]
                line.append(f"{name} {late / 60:.0f}, {moved:.0f} moved")
            print(f"  {event}, {shop.n_operations} operations:", "; ".join(line), flush=True)


def shifts(folder: Path) -> None:
    """Evaluations a second in a plan of a year with shifts, beside a week's downtime in rows."""
    year = load(plant(folder, 1150))
    rows = year.replace(time_off=(), downtime=[row[:3] for row in year.time_off])
    days = [(1440 * day, 1440 * day + 1440) for day in range(9, 365, 30)]
    holidays = [(name, *day) for name in {*year.machine_names} for day in days]
    shops = {
        "a plan of a week": rows.replace(duration=rows.duration / 80, due=rows.due / 80),
        "a year with one week of nights": rows,
        "a year of shifts": year,
        "and holidays": year.replace(time_off=[*year.time_off, *holidays]),
    }
    for objective in ("makespan", "total-tardiness"):
        speeds = dict.fromkeys(shops, 0.0)
        for name, shop in [*shops.items()] * 2:
            problem = fz.problem_for(shop, objectives=[objective])
            start = fz.part("sampling", "dispatching").sample(problem, 1, np.random.default_rng(1))
            search, began = fz.compose(problem, patience=10**9).local_search, time.perf_counter()
            effort = fz.Effort(np.ones(1, np.uint64), evaluations=1000)
            done = search.improve(problem, problem.build(start), effort).evaluations
            speeds[name] = max(speeds[name], done / (time.perf_counter() - began))
        print(
            f"{objective}:",
            "; ".join(f"{name} {speed:,.0f}" for name, speed in speeds.items()),
            flush=True,
        )


def handouts(folder: Path) -> None:
    shop = load(plant(folder, 6000))
    result = fz.solve(shop, time=1, seed=1)
    for name in ("warm-up.csv", "plan.html", "plan.xlsx"):
        began = time.process_time()
        result.save(folder / name)
        print(f"{shop.n_operations:,} operations to {name}: {time.process_time() - began:.1f} s")


if __name__ == "__main__":
    suites = {suite.__name__: suite for suite in (calm, shifts, handouts)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="+", choices=suites)
    with tempfile.TemporaryDirectory() as scratch:
        for name in parser.parse_args().suites:
            suites[name](Path(scratch))
