"""Open shops: three algorithms, δ, goals, and fuzzy against defuzzified plans (Palacios, 2015)."""

from statistics import fmean

import numpy as np

import fzframework as fz
from harness import average, laid_out, objective_values, run, show, sized

MAKESPANS = {"j8-per10-1": (1030, 1065.86), "j8-per20-0": (1016, 1036.72)}
"""Published averages of the swarm and of the memetic algorithm."""
ERRORS = {0: 3.44, 0.25: 2.56, 0.5: 2.73, 0.75: 3.32, 1: 5.95}
"""Published relative errors of the swarm in per cent, by δ."""
# Published makespan and other objective: for the makespan alone, and as the first of two goals.
GOALS = {
    ("j8-per10-1", "max-tardiness"): ["1030, 30.3", "1033, 23.5"],
    ("j8-per20-0", "max-tardiness"): ["1016, 99.4", "1019, 72.1"],
    ("j8-per10-1", "agreement-mean"): ["1030, 0.886", "1033, 0.914"],
    ("j8-per20-0", "agreement-mean"): ["1015, 0.669", "1020, 0.773"],
}
BUDGET = sized({"generations": 20}, {})


def swarm(shop: fz.Instance, **problem: object) -> list[fz.Result]:
    return run([shop], {"pso": "pso"}, problem=problem, **BUDGET)[shop.name, "pso"]


def compare_algorithms(shops: list[fz.Instance]) -> None:
    active = {"recipe": "memetic", "sgs.delta": 1}
    algorithms = {"beam-ga": "beam-ga", "pso": "pso", "memetic": "memetic", "memetic, δ 1": active}
    runs = run(shops, algorithms, **BUDGET)
    rows = [
        [s.name, *(average(runs[s.name, a]) for a in algorithms), *MAKESPANS[s.name]] for s in shops
    ]
    show("Mean expected makespan", ["", *algorithms, "Published pso", "Published memetic"], rows)


def compare_deltas(shops: list[fz.Instance]) -> None:
    others = {
        str(delta): {"recipe": "pso", "sgs.delta": delta} for delta in ERRORS if delta != 0.25
    }
    runs = run(shops, others | {"0.25": "pso"}, **BUDGET)
    rows = []
    for delta, error in ERRORS.items():
        ours = fmean(
            average(runs[s.name, str(delta)]) / average(runs[s.name, "0.25"]) for s in shops
        )
        rows.append([delta, f"{ours - 1:+.2%}", f"{(100 + error) / (100 + ERRORS[0.25]) - 1:+.2%}"])
    show("The swarm's makespan against that with δ = 0.25", ["δ", "Ours", "Published"], rows)


def compare_goals(shops: list[fz.Instance]) -> None:
    """Each target is the worst that the swarm gets for that objective alone."""
    rows = []
    for shop in shops:
        for other, worst in (("max-tardiness", max), ("agreement-mean", min)):
            alone, for_other = swarm(shop), swarm(shop, objectives=[other])
            goals = {
                "makespan": max(r.value for r in alone),
                other: worst(r.value for r in for_other),
            }
            row = [shop.name, other]
            for results in (alone, both := swarm(shop, goals=goals)):
                row.append(f"{average(results):.0f}, {fmean(objective_values(results, other)):.3g}")
            met = fmean(result.goals[0].deviation == 0 for result in both)
            rows.append([*row, f"{met:.0%}", *GOALS[shop.name, other]])
    header = ["", "Other", "Alone", "Goals", "First goal met", "Published alone", "Published goals"]
    show("Makespan and the other objective", header, rows)


def compare_with_defuzzified(shops: list[fz.Instance]) -> None:
    rows = []
    for shop in shops:
        crisp = shop.replace(duration=fz.widen(fz.expected(shop.duration)[:, None]), points=1)
        row, problem = [], fz.problem_for(shop)
        for results in (swarm(shop), swarm(crisp)):
            real = np.array([fz.simulate(laid_out(problem, r.schedule)).makespans for r in results])
            predicted = np.array([[result.value] for result in results])
            row += [100 * np.abs(real / predicted - 1).mean(), real.mean()]
        rows.append([shop.name, *row, f"{row[2] / row[0] - 1:+.0%}", "+85% (28 to 171)"])
    header = [
        "",
        "Fuzzy ε, %",
        "Executed",
        "Defuzzified ε, %",
        "Executed",
        "Rise in ε",
        "Published",
    ]
    show("Error of the prediction, and mean executed makespan", header, rows)


if __name__ == "__main__":
    fuzzifiers = ["symmetric", fz.part("fuzzifier", "due-by-length", latest=1.15)]
    shops = [fz.load(name, fuzzify=fuzzifiers) for name in sized(["j8-per20-0"], MAKESPANS)]
    compare_algorithms(shops)
    compare_deltas(shops)
    compare_goals(shops)
    compare_with_defuzzified(shops)
