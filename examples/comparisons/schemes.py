"""The four schedule generation schemes on 1,000 random orders (Palacios et al., 2014)."""

import numpy as np
from scipy.stats import mannwhitneyu, rankdata

import fzframework as fz
from fzproblems import JobShop
from harness import SEEDS, show, sized

RANKS_ON_ABZ9 = {"gt1": 1.4215, "gt2": 1.7565, "insertion": 2.822, "semi-active": 4.0}
ALIKE = {"FT10_F": 0.288, "FT20_F": 0.206, "LA25_F": 0.129}
"""The published p of `gt1` against `gt2`, where it is not below 0.01."""
HARD = ["FT10", "FT20", "LA21", "LA24", "LA25", "LA27", "LA29", "LA38", "LA40", "ABZ7", "ABZ8"]


def makespans(instance: fz.Instance, seed: int) -> np.ndarray:
    """A row for each scheme, on the same orders."""
    orders = JobShop(instance).encoding.random(1000, np.random.default_rng(seed))
    return np.array([JobShop(instance, sgs=sgs).evaluate(orders)[:, 0] for sgs in RANKS_ON_ABZ9])


if __name__ == "__main__":
    rows = []
    for name in (f"{crisp}_F" for crisp in [*sized(HARD[:1], HARD), "ABZ9"]):
        samples = [makespans(fz.load(name), seed) for seed in range(SEEDS)]
        ranks = rankdata(np.hstack(samples), axis=0).mean(axis=1)
        p = np.median([mannwhitneyu(gt1, gt2).pvalue for gt1, gt2, *_ in samples])
        rows.append([name, *ranks, f"{p:.3f}", ALIKE.get(name, "< 0.01")])
    rows.append(["ABZ9, published", *RANKS_ON_ABZ9.values()])
    show("Mean ranks", ["", *RANKS_ON_ABZ9, "Median p of gt1 and gt2", "Published p"], rows)
