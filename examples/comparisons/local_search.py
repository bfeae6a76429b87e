"""Hill climbing with H, H_R, the bound, and both (González Rodríguez et al., 2009)."""

from statistics import fmean

import fzframework as fz
from harness import average, run, show, sized

SEARCHES = {
    "H": {"neighbourhood": "h", "bound": False},
    "H_R": {"neighbourhood": "h-r", "bound": False},
    "H, bound": {"neighbourhood": "h", "bound": True},
    "H_R, bound": {"neighbourhood": "h-r", "bound": True},
    "H, from scratch": {"neighbourhood": "h", "bound": False, "incremental": False},
}
# Tables 1 and 2, for each of those: millions of neighbours evaluated, and seconds.
PUBLISHED = {
    "FT10_F": [(28.3, 588.2), (14.4, 372.9), (6.25, 179.3), (3.61, 166.5), (28.3, 801.2)],
    "FT20_F": [(67.8, 682.1), (11.4, 283.1), (22.5, 295.4), (5.16, 211.0), (67.8, 1693.9)],
    "LA29_F": [(78.5, 2071.7), (24.4, 962.8), (24.0, 609.8), (8.9, 485.8), (78.5, 3936.0)],
    "LA38_F": [(51.6, 2556.7), (31.0, 1732.8), (11.1, 546.7), (8.02, 514.0), (51.6, 3037.6)],
}


def work(results: list[fz.Result]) -> tuple[float, float]:
    """Neighbours evaluated, which leaves out the 100 children of each generation, and seconds."""
    neighbours = average(results, "evaluations") - 100 * average(results, "generations")
    return neighbours, average(results, "seconds")


if __name__ == "__main__":
    names = sized(["FT10_F"], list(PUBLISHED))
    memetic = {k: {"recipe": "memetic", "local_search": search} for k, search in SEARCHES.items()}
    runs = run(names, memetic, generations=sized(10, 100))
    rows = []
    for column, label in enumerate(SEARCHES):
        row = [label]
        for figure in range(2):
            ours = (work(runs[n, label])[figure] / work(runs[n, "H"])[figure] for n in names)
            theirs = (PUBLISHED[n][column][figure] / PUBLISHED[n][0][figure] for n in names)
            row += [f"{fmean(ours):.0%}", f"{fmean(theirs):.0%}"]
        rows.append([*row, fmean(average(runs[name, label]) for name in names)])
    header = ["", "Neighbours", "Published", "Time", "Published", "Mean makespan"]
    show(f"As a share of H, on {', '.join(names)}", header, rows)
