"""NSGA-II with and without the similarity cache on LA29_F (Palacios et al., 2018)."""

from itertools import product
from statistics import fmean

from scipy.stats import mannwhitneyu

import fzframework as fz
from harness import OPTIONS, average, by_algorithm, run, show, sized

NAME, PLAIN = "LA29_F", "no cache"
PUBLISHED = {
    PLAIN: "hypervolume 0.694, ε 0.073",
    "0.9, 10": "slower",
    "0.9, 100": "53 % saved, ε 0.071",
    "0.95, 10": "slower",
    "0.95, 100": "21 % saved, ε 0.079, p 0.92",
}

if __name__ == "__main__":
    algorithms = {PLAIN: "nsga2"} | {
        f"{least}, {size}": {"recipe": "smoea", "surrogate": {"similarity": least, "size": size}}
        for least, size in product([0.8, 0.9, 0.95], sized([100], [10, 100, 200]))
    }
    problem = {"objectives": ["makespan", "robustness"]}
    runs = run([NAME], algorithms, problem=problem, generations=sized(30, 1000))
    volumes = by_algorithm(fz.hypervolumes, runs, NAME)
    shifts = by_algorithm(fz.epsilon_indicators, runs, NAME)
    rows = []
    for label in algorithms:
        results = runs[NAME, label]
        saved = 1 - average(results, "seconds") / average(runs[NAME, PLAIN], "seconds")
        hits = fmean(result.hit_rate or 0 for result in results)
        p = mannwhitneyu(volumes[label], volumes[PLAIN]).pvalue
        quality = [f"{value:.3f}" for value in (fmean(volumes[label]), p, fmean(shifts[label]))]
        rows.append([label, *quality, f"{hits:.0%}", f"{saved:.0%}", PUBLISHED.get(label, "")])
    header = ["Similarity, size", "Hypervolume", "p", "ε", "Hits", "Time saved", "Published"]
    show("Means, and a test of the hypervolumes against no cache", header, rows)

    for label in ("0.9, 100", "0.95, 100"):
        ax = fz.plot_attainment_difference(runs[NAME, PLAIN], runs[NAME, label], (PLAIN, label))
        ax.figure.savefig(chart := OPTIONS.folder / f"attainment-{label.replace(', ', '-')}.png")
        print(f"Attainment differences: {chart}")
