"""The default with a tenth of the time, against CP-SAT and the stock genetic algorithms."""

import argparse

from pymoo.algorithms.soo.nonconvex.ga import GA

import fzframework as fz
from common import each, load

SHOPS = {
    **dict.fromkeys(["Ta01_F", "Ta21_F", "Ta41_F", "FMk10"]),
    **dict.fromkeys(["mk15", "07a", "ta15x15_1os", "ta20x20_1os"], "symmetric"),
}
"""Each with its fuzzifier, if it needs one."""
FROM_SCRATCH = {"hint": False, "warm_up": 0, "population": 2, "local_search": None}
WORKERS = 2


def cp_sat(shop: fz.Instance, time: float) -> fz.Result:
    return fz.solve(shop, "cp-sat", time=time, seed=1, workers=WORKERS, settings=FROM_SCRATCH)


def defuzzified(shop: fz.Instance, time: float) -> float:
    """The expected makespan of the order that CP-SAT finds for the expected durations."""
    crisp = shop.replace(duration=fz.widen(fz.expected(shop.duration)[:, None]), points=1)
    found = cp_sat(crisp, time).schedule
    return fz.problem_for(shop).appraise(fz.Solutions(shop, found.order, found.option)).costs[0, 0]


def genetic(name: str, library: str, time: float) -> float:
    problem = fz.problem_for(load(name, fuzzify=SHOPS[name]), sgs="insertion")
    algorithm = GA(100, **fz.pymoo_operators(problem)) if library == "pymoo" else "deap-ga"
    return fz.solve(problem, algorithm, time=time, seed=1, workers=1).value


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time", type=float, default=60, help="what the others get")
    parser.add_argument("--shops", nargs="+", choices=SHOPS, default=SHOPS)
    options = parser.parse_args()
    time = options.time
    print(f"{'':12}", *(f"{x:>12}" for x in ("default", "CP-SAT", "defuzzified", "pymoo", "DEAP")))
    for name in options.shops:
        shop = load(name, fuzzify=SHOPS[name])
        values = [fz.solve(shop, time=time / 10, seed=1, workers=WORKERS).value]
        values += [cp_sat(shop, time).value, defuzzified(shop, time)]
        values += each(genetic, [(name, library, time) for library in ("pymoo", "deap")], WORKERS)
        print(f"{name:12}", *(f"{value:12.2f}" for value in values), flush=True)
