from itertools import permutations

import numpy as np
import pytest

import fzframework as fz
from fzframework.testing import check_part, small_shop


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        ("crossover", "prefix"),
        ("ranking", "cautious"),
        ("objective", "energy"),
        ("neighbourhood", "path-swaps"),
        ("surrogate", "regression"),
        ("problem", "flow"),
        ("variant", "transport"),
    ],
)
def test_conformance(kind, name):
    check_part(kind, name)


def test_the_recipe_conforms():
    check_part("algorithm", "flow-ga", sample=fz.problem_for(small_shop(), shop="flow"))


def test_energy_counts_work_and_idle_time():
    problem = fz.problem_for(fz.Instance.from_jobs([[(0, 2), (1, 5)]]), objectives=["energy"])
    assert problem.schedule([0, 0]).objectives == {"energy": 3 * 7 + 2}


def test_the_flow_shop_finds_the_best_order_of_jobs():
    rows = [(3, 6, 2), (5, 2, 7), (1, 2, 4), (6, 6, 1), (7, 5, 5)]
    problem = fz.problem_for(
        fz.Instance.from_jobs([list(enumerate(row)) for row in rows]), shop="flow"
    )
    result = fz.solve(problem, generations=10, seed=1)
    assert result.value == problem.evaluate(np.array(list(permutations(range(5))))).min()
    orders = [[row.job for row in result.schedule.operations if row.machine == k] for k in range(3)]
    assert orders[0] == orders[1] == orders[2]
