"""Workers and assemblies: the public sets, what a third side costs, and a large invented shop."""

import argparse
from itertools import permutations
from statistics import mean

import numpy as np

import fzframework as fz
from best_known import keep_if_better
from common import gap, load, table
from objectives import best_rule, dated
from real_shops import pyjobshop_makespan


def workers(seed: int) -> None:
    gaps = []
    for row in table("workers"):
        result = fz.solve(load(row["instance"]), time=15, seed=seed, workers=2)
        gaps.append(gap(result.value, float(row["best_known"])))
        keep_if_better("workers", row, result, 15)
        print(f"{row['instance']:18}{result.value:6g}{gaps[-1]:+7.1f} %", flush=True)
    below = sum(each < 0 for each in gaps)
    print(f"mean {mean(gaps):+.2f} %, below on {below} of {len(gaps)}, worst {max(gaps):+.1f} %")


def assembly(seed: int) -> None:
    proven, others = [], []
    for row in table("assembly"):
        value = fz.solve(load(row["instance"]), time=10, seed=seed, workers=2).value
        better = min(float(row["cp_sat"]), float(row["trial"]))
        (proven if better == float(row["lower_bound"]) else others).append(gap(value, better))
        print(f"{row['instance']:10}{value:6g}{gap(value, better):+7.1f} %", flush=True)
    print(f"{sum(each > 0 for each in proven)} of {len(proven)} proven optima missed")
    print(f"the {len(others)} others: mean {mean(others):+.2f} %")


def own_workers(seed: int) -> None:
    """Each machine gets a worker of its own, which changes nothing. Means of three seeds."""
    shop = dated(fz.load("ta41"))
    manned = shop.replace(worker=shop.machine, worker_names=[f"W{k}" for k in range(20)])
    for objective in ("makespan", "total-tardiness"):
        problems = (fz.problem_for(each, objectives=[objective]) for each in (shop, manned))
        plain, both = (
            mean(fz.solve(each, time=20, seed=seed + k, workers=2).value for k in range(3))
            for each in problems
        )
        print(f"{objective}: {plain:g}, with workers {both:g}: {gap(both, plain):+.1f} %")


def invented(orders: int) -> fz.Instance:
    """Each fourth order assembles the two before it. 12 workers tend 20 machines, 4 to each."""
    rng, shop = np.random.default_rng(orders), fz.ShopBuilder(f"{orders} orders")
    machines, people = [f"M{k}" for k in range(20)], [f"W{k}" for k in range(12)]
    skilled = {name: rng.choice(people, 4, replace=False).tolist() for name in machines}
    for order in range(orders):
        due = rng.uniform(0.15, 1) * orders * 20
        job = shop.job(f"O{order}", due=round(due), weight=int(rng.choice([1, 2, 4])))
        parts, family = [f"O{order - k}" for k in (1, 2) if order % 4 == 3], f"F{order % 8}"
        for step in range(int(rng.integers(3, 8))):
            work, options = int(rng.integers(10, 90)), {}
            for machine in rng.choice(machines, rng.integers(1, 3), replace=False).tolist():
                for worker in skilled[machine] if rng.random() < 0.85 else [None]:
                    time = round(work * rng.uniform(0.85, 1.3))
                    options[fz.Option(machine, worker)] = (0.9 * time, time, 1.4 * time)
            job.step(options, family=family, after=parts if step == 1 else ())
    for pair in permutations([f"F{k}" for k in range(8)], 2):
        shop.changeover(*pair, int(rng.integers(5, 30)))
    for name in machines + people:
        for start in rng.integers(orders * 20, size=4).tolist():
            shop.downtime(name, start, start + int(rng.integers(60, 400)))
    return shop.build()


def large(seed: int) -> None:
    problem = fz.problem_for(invented(400), objectives=["total-tardiness"])
    value, rule = fz.solve(problem, time=30, seed=seed, workers=2).value, best_rule(problem)
    print(f"{problem.instance}\n{value:,.0f}, best rule {rule:,.0f}: {gap(value, rule):+.1f} %")


def pyjobshop(seed: int) -> None:
    """Needs `pip install pyjobshop`."""
    for name in ("BrandimarteMk10", "Behnke12", "DPpaulli7", "DAFJS12", "DAFJS27", "YFJS19"):
        ours = fz.solve(shop := load(name), time=30, seed=seed, workers=2).value
        print(f"{name:16} ours {ours:g}, PyJobShop {pyjobshop_makespan(shop, 2):g}", flush=True)


if __name__ == "__main__":
    listed = (workers, assembly, own_workers, large, pyjobshop)
    suites = {suite.__name__.replace("_", "-"): suite for suite in listed}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="+", choices=suites)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    for name in options.suites:
        suites[name](options.seed)
