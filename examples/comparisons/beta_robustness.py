"""β-robust open shop schedules, and their simulated κ (Palacios, 2015)."""

import fzframework as fz
from harness import average, run, show, sized

# The best, average and worst β of 10 runs, and the κ of the best.
PUBLISHED = {
    "j7-per10-0": (0.75, 0.5294, 0.2895, 1.0),
    "j8-per0-1": (0.375, 0.2164, 0.0473, 0.919),
    "j8-per10-1": (0.5714, 0.4162, 0.2692, 0.983),
}
SCENARIOS = ["proportional", "uniform"]
BUDGET = sized({"generations": 200}, {})


def threshold(shop: fz.Instance) -> float:
    """Three quarters of the way from the mode to the end of the swarm's best makespan."""
    results = run([shop], {"pso": "pso"}, **BUDGET)[shop.name, "pso"]
    _, likely, worst = min(results, key=lambda result: result.value).schedule.makespan
    return likely + 0.75 * (worst - likely)


if __name__ == "__main__":
    rows = []
    for name in sized(["j7-per10-0"], PUBLISHED):
        shop = fz.load(name, fuzzify="symmetric")
        problem = {"objectives": [{"name": "necessity", "threshold": (date := threshold(shop))}]}
        results = run([shop], {"ga": "beta-ga"}, problem=problem, **BUDGET)[name, "ga"]
        best, worst = max(results, key=lambda r: r.value), min(r.value for r in results)
        kappas = [fz.simulate(best.schedule, s, 1000).chance_by(date).value for s in SCENARIOS]
        rows.append(
            [name, date, best.value, average(results), worst, *map("{:.3f}".format, kappas)]
        )
        rows.append(["published", "", *PUBLISHED[name][:3], f"{PUBLISHED[name][3]:.3f}"])
    header = ["", "Threshold", "Best β", "Average", "Worst", *(f"κ, {s}" for s in SCENARIOS)]
    show("Necessary robustness", header, rows)
