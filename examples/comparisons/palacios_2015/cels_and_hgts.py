"""The coevolution and the genetic tabu search on Lei's shops."""

import sys
from pathlib import Path

import fzframework as fz
from fzproblems import published_results

sys.path.append(str(Path(__file__).parents[1]))
from runner import Claim, Experiment, Trial, agrees, ahead, main
from runner.shops import catalogue, in_shop

SHOPS, METHODS = (
    [name for name, row in catalogue().items() if row["set"] == "lei"],
    ["CELS", "HGTS"],
)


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
    shops=SHOPS,
    methods=METHODS,
    seeds=30,
    run=run,
    published={
        "makespan": {s: {m: published_results(s)[m]["average"] for m in METHODS} for s in SHOPS}
    },
    by_shop=["makespan"],
    claims=[
        agrees("CELS"),
        agrees("HGTS"),
        ahead("HGTS", "CELS"),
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
