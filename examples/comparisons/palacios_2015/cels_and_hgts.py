"""The coevolution and the genetic tabu search on Lei's shops."""

import sys
from pathlib import Path

import fzframework as fz
from fzproblems import published_results

sys.path.append(str(Path(__file__).parents[1]))
from runner import Claim, Experiment, Trial, agrees, ahead, ahead_of_quoted, main
from runner.shops import in_shop

METHODS = ["CELS", "HGTS"]
RIVALS = {
    "data10_10-1": (31.68, 30.18),
    "data10_10-2": (47.05, 46.35),
    "data10_10-3": (50.7, 47.53),
    "data10_10-4": (40.45, 37.78),
    "data10_15-5": (65.95, 57.68),
    "data10_15-6": (65.65, 65.65),
}
"""The least mean that each reprint quotes of other authors: CGA, SNSA, hABC and, for HGTS, EDA."""
AVERAGES = {
    shop: {method: published_results(shop)[method]["average"] for method in METHODS}
    | {f"the best rivals of {m}": theirs for m, theirs in zip(METHODS, RIVALS[shop], strict=True)}
    for shop in RIVALS
}


def run(trial: Trial) -> dict:
    found = trial.solve(shop := trial.shop(), trial.method.lower())
    ranked = in_shop(fz.problem_for(shop, maximum="ranked"), found.schedule)
    return {"makespan": found.value, "ranked": ranked.expected_makespan}


EXPERIMENT = Experiment(
    title="CELS and HGTS",
    source="Table 2 of each of the two reprints",
    about="The paper's budgets. It finds the same plans about 0.3 % shorter under the ranked "
    "maximum.",
    their_scale="30 runs",
    shops=list(RIVALS),
    methods=METHODS,
    seeds=30,
    run=run,
    published={"makespan": AVERAGES},
    by_shop=["makespan"],
    claims=[
        agrees("CELS"),
        agrees("HGTS"),
        ahead("HGTS", "CELS"),
        *(ahead_of_quoted(method, f"the best rivals of {method}") for method in METHODS),
        Claim(
            "The ranked maximum matters little: % shorter",
            lambda m: 100 * (1 - m("HGTS", "ranked") / m("HGTS")),
            0,
            1,
        ),
    ],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
