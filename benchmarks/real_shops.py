"""Changeovers, waits and downtime: what they cost, a large shop, and PyJobShop beside ours."""

import argparse
from itertools import permutations, product

import numpy as np

import fzframework as fz
from common import fastest, load, table
from objectives import best_rule, dated, random_shop

ITERATIONS = 20_000


def with_families(shop: fz.Instance, count: int) -> fz.Instance:
    """Changeovers of 1 to 49 between any two families, against durations of 1 to 99."""
    rng, names = np.random.default_rng(0), [f"F{family}" for family in range(count)]
    return shop.replace(
        family_names=[names[job % count] for job in shop.job],
        changeovers=[(*pair, rng.integers(1, 50)) for pair in permutations(names, 2)],
    )


def iteration() -> None:
    """The default's tabu search, from a good schedule."""
    for name in ("Ta21_F", "Ta41_F", "mk10"):
        shops = {"plain": load(name), "changeovers": with_families(load(name), 10)}
        shops["downtime"] = shops["changeovers"].replace(
            downtime=[(machine, 100, 130) for machine in shops["plain"].machine_names]
        )
        effort, searches = fz.Effort(np.ones(1, np.uint64), evaluations=ITERATIONS), {}
        for kind, shop in shops.items():
            problem = fz.problem_for(shop)
            tabu = fz.compose(problem, patience=10**9).local_search
            start = problem.build(problem.encoding.random(1, np.random.default_rng(1)))
            good = tabu.improve(problem, start, effort).solutions
            searches[kind] = lambda given=(problem, good, effort), tabu=tabu: tabu.improve(*given)
        seconds = fastest(searches, rounds=7)
        ratios = (f"{kind} {taken / seconds['plain']:.2f}×" for kind, taken in seconds.items())
        print(f"{name}: {1e6 * seconds['plain'] / ITERATIONS:.2f} µs;", ", ".join(ratios))


def large() -> None:
    rng, shop = np.random.default_rng(0), with_families(dated(random_shop("job", 250, 20)), 50)
    starts = [
        (machine, 2000 * k + rng.integers(1500))
        for machine, k in product(shop.machine_names, range(10))
    ]
    shop = shop.replace(
        wait=rng.integers(60, size=5000) * (rng.random(5000) < 0.3),
        downtime=[(machine, start, start + rng.integers(50, 300)) for machine, start in starts],
    )
    shop = fz.part("fuzzifier", "symmetric").fuzzify(shop)
    for objective in ("makespan", "total-tardiness"):
        problem = fz.problem_for(shop, objectives=[objective])
        starts = fz.part("sampling", "all-rules").sample(problem, 44, rng)
        rules = (
            f"rules {best_rule(problem):,.0f}, all-rules {problem.score(starts).costs.min():,.0f}"
        )
        result = fz.solve(problem, time=10, seed=1, workers=2)
        print(f"{objective}: {result.value:,.0f} in {result.seconds:.2f} s; {rules}")


def pyjobshop_makespan(shop: fz.Instance, workers: int) -> float:
    from pyjobshop import Model

    model = Model()
    machines = {name: model.add_machine() for name in shop.machine_names}
    people = [model.add_machine() for _ in shop.worker_names]
    jobs = [model.add_job() for _ in shop.job_names]
    tasks, eligible = [model.add_task(jobs[job]) for job in shop.job], {}
    for option, operation in enumerate(shop.owners("operation")):
        name = shop.machine_names[shop.machine[option]]
        needs = [machines[name], *[people[k] for k in [shop.worker[option]] if k >= 0]]
        model.add_mode(tasks[operation], needs, int(shop.duration[option, 0]))
        eligible.setdefault((name, shop.family(operation)), []).append(tasks[operation])
    for earlier, later in shop.arcs:
        model.add_end_before_start(tasks[earlier], tasks[later])
    for operation in np.flatnonzero(np.diff(shop.job) == 0):
        model.add_end_before_start(tasks[operation], tasks[operation + 1])
    for before, after, duration, name in shop.changeovers:
        for pair in product(eligible.get((name, before), ()), eligible.get((name, after), ())):
            model.add_setup_time(machines[name], *pair, int(duration[0]))
    return model.solve(time_limit=30, display=False, num_workers=workers).objective


def pyjobshop() -> None:
    """Needs `pip install pyjobshop`."""
    known = {row["instance"]: row["best_known"] for row in table("setups")}
    for name in ("oddla01", "oddla07", "oddla11", "oddla14", "oddla18"):
        ours = fz.solve(shop := load(name), time=3, seed=1, workers=2).value
        theirs = (f"{pyjobshop_makespan(shop, workers):g} with {workers}" for workers in (2, 8))
        print(f"{name}: best known {known[name]}, ours {ours:g}, PyJobShop", ", ".join(theirs))


if __name__ == "__main__":
    suites = {suite.__name__: suite for suite in (iteration, large, pyjobshop)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="+", choices=suites)
    for name in parser.parse_args().suites:
        suites[name]()
