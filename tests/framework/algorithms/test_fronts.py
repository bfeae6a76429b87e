import json

import moocore
import numpy as np
import pytest
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.optimize import minimize
from pymoo.util.ref_dirs import get_reference_directions

import fzframework as fz
from fzframework.composition import registry
from tests.support import data, twins
from tests.support.strategies import random_shop, with_due_dates

RECIPES = [
    e.name for e in registry.entries("algorithm") if getattr(e.load(), "aims", 0) == ("front",)
]
OBJECTIVES = ["makespan", "total-tardiness", "deviation"]


def tiny(shop):
    """The first few shops of five or six operations whose front is more than two points."""
    found = []
    for seed in range(1000):
        instance = with_due_dates(
            random_shop(seed, shop, jobs=3, steps=2, machines=2, lowest=1), seed
        )
        if instance.n_operations >= 5:
            every = fz.Solutions(instance, *zip(*twins.all_solutions(instance), strict=True))
            costs = np.unique(
                fz.problem_for(instance, objectives=OBJECTIVES).appraise(every).costs, axis=0
            )
            found += [(instance, costs)] * (len(moocore.filter_dominated(costs)) > 2)
            if len(found) == 2:
                return found
    raise AssertionError("no such shops")


@pytest.fixture(scope="module", params=["job", "flexible", "open"])
def tiny_shops(request):
    return tiny(request.param)


@pytest.mark.parametrize("recipe", RECIPES)
@pytest.mark.exhaustive
def test_the_front_of_a_tiny_shop_equals_the_enumerated_one(tiny_shops, recipe):
    for instance, costs in tiny_shops:
        # Deviation is not regular, so its optima need not be active.
        problem = fz.problem_for(instance, objectives=OBJECTIVES, sgs="semi-active")
        settings = {"surrogate": None} | ({"patience": 20} if recipe == "pareto-tabu" else {})
        result = fz.solve(problem, recipe, generations=25, seed=1, workers=1, settings=settings)
        assert np.array_equal(result.costs, moocore.filter_dominated(costs))


@pytest.mark.parametrize(
    ("recipe", "settings"),
    [
        (None, {}),
        ("ga", {}),
        ("pso", {}),
        ("grasp", {"sampling": "random"}),
        ("annealing", {"steps": 500}),
    ],
)
@pytest.mark.exhaustive
def test_goal_programming_finds_the_enumerated_optimum(tiny_shops, recipe, settings):
    for instance, costs in tiny_shops:
        if (recipe, instance.shop) == ("annealing", "flexible"):
            settings = settings | {"neighbourhood": "n-ap"}  # Its own changes no machine.
        middle = np.median(moocore.filter_dominated(costs), axis=0)
        for priority, targets in (([0, 1, 2], [None] * 3), ([2, 0, 1], [middle[2], middle[0], 0])):
            floors = [-np.inf if target is None else target for target in targets]
            best = min([*np.maximum(row, floors), *row] for row in costs[:, priority])[3:]
            goals = dict(zip((OBJECTIVES[k] for k in priority), targets, strict=True))
            problem = fz.problem_for(instance, goals=goals, sgs="semi-active")
            result = fz.solve(problem, recipe, generations=15, seed=1, workers=1, settings=settings)
            assert [goal.value for goal in result.goals] == best


@pytest.mark.parametrize("name", ["hill-climbing", "steepest-descent", "tabu", "annealing"])
def test_a_local_search_gives_up_a_met_goal_for_the_next(name):
    instance = fz.Instance.from_jobs([[(0, 1), (1, 5)], [(0, 5)]], due=[None, 5])
    starts = fz.Solutions(instance, [[0, 1, 2], [2, 0, 1]])
    for target, first in ((6, 0), (11, 2)):
        problem = fz.problem_for(instance, goals={"makespan": target, "max-tardiness": 0})
        found = fz.part("local-search", name).improve(problem, starts, fz.Effort(np.arange(2)))
        assert found.solutions.orders[:, 0].tolist() == [first, first]


def test_the_report_shows_each_goal_with_its_natural_sign(fz_command, tmp_path):
    path, saved = data.SAMPLES / "oviedo.txt", tmp_path / "goals.json"
    goals = ("--goal", "agreement-min=2", "--goal", "makespan=99", "--goal", "idleness")
    status, output, _ = fz_command("solve", path, *goals, "--generations", 2, "--output", saved)
    agreement, makespan, idleness = fz.Result.load(saved).goals
    assert 0 < agreement.value == pytest.approx(2 - agreement.deviation)
    assert (status, makespan.deviation, idleness.target, idleness.deviation) == (0, 0, None, None)
    assert ["agreement-min", "2", f"{agreement.value:.8g}", f"{agreement.deviation:.8g}"] in map(
        str.split, output.splitlines()
    )
    assert fz_command("check", path, saved)[0] == 0


@pytest.fixture(scope="module")
def shop():
    return fz.load("ta01", fuzzify=["lin", "due-by-load"])


@pytest.fixture(scope="module")
def problem(shop):
    return fz.problem_for(
        shop, objectives=["makespan", fz.part("objective", "robustness", samples=30)]
    )


def assert_is_a_true_front(problem, result):
    assert moocore.is_nondominated(result.costs).all()
    orders = [schedule.order for schedule in result.schedules]
    assert np.array_equal(
        problem.afresh().appraise(fz.Solutions(problem.instance, orders)).costs, result.costs
    )


@pytest.mark.parametrize("recipe", RECIPES)
def test_a_front_is_non_dominated_exact_on_fresh_samples_and_repeats_by_seed(problem, recipe):
    result, again = (fz.solve(problem, recipe, evaluations=1500, seed=1, workers=n) for n in (1, 2))
    assert_is_a_true_front(problem, result)
    assert np.array_equal(result.costs, again.costs)
    searched = problem.appraise(fz.Solutions(problem.instance, result.schedule.order)).costs
    assert searched[0, 1] != result.costs[0, 1]


@pytest.mark.parametrize("surrogate", [entry.name for entry in registry.entries("surrogate")])
def test_a_surrogate_saves_evaluations_and_leaves_no_estimate_in_the_front(problem, surrogate):
    algorithm = fz.NSGA2(population=40, surrogate=surrogate)
    result, again = (fz.solve(problem, algorithm, generations=30, seed=1) for _ in range(2))
    assert_is_a_true_front(problem, result)
    assert 0.2 < result.hit_rate == again.hit_rate < 1
    found = minimize(problem, algorithm, ("n_gen", 30), seed=1)
    assert np.array_equal(found.F, result.costs)
    with pytest.raises(fz.CompositionError, match="needs an expensive objective"):
        fz.solve(problem.instance, settings={"surrogate": surrogate})


@pytest.mark.parametrize("stock", [NSGA3, SMSEMOA, SPEA2])
def test_pymoos_algorithms_for_fronts_run_on_our_problems(shop, stock):
    problem = fz.problem_for(shop, objectives=["makespan", "agreement-mean"], sgs="insertion")
    directions = [get_reference_directions("das-dennis", 2, n_partitions=11)] * (stock is NSGA3)
    algorithm = stock(*directions, pop_size=12, **fz.pymoo_operators(problem))
    start, end = (fz.solve(problem, algorithm, generations=n, seed=1) for n in (1, 12))
    assert_is_a_true_front(problem, end)
    assert np.diff(fz.hypervolumes([start, end])) > 0
    assert minimize(problem, algorithm, ("n_gen", 2), seed=1).F.shape[1] == 2


def test_an_algorithm_for_another_aim_is_refused_with_those_that_fit(problem, shop):
    with pytest.raises(fz.CompositionError, match=r"not fit a single objective. These do: .*elite"):
        fz.solve(shop, "nsga2")
    with pytest.raises(fz.CompositionError, match=r"not fit several objectives. These do: .*nsga2"):
        fz.solve(problem, "cp-sat")


def test_a_front_is_thinned_to_its_size_and_keeps_its_ends(shop):
    problem = fz.problem_for(shop, objectives=["makespan", "deviation"])
    whole, thin = (
        fz.solve(
            problem, fz.Multistart(population=3000, front_size=size), generations=1, seed=1
        ).costs
        for size in (200, 3)
    )
    assert len(thin) == 3 < len(whole)
    assert np.array_equal(thin[[0, -1]], whole[[0, -1]])


def test_check_recomputes_a_fronts_values_and_its_dominance(fz_command, tmp_path):
    path, saved = data.SAMPLES / "oviedo.txt", tmp_path / "front.json"
    objectives = ("--objective", "makespan", "--objective", "robustness", "--set", "samples=50")
    outputs = ("--output", saved, "--output", tmp_path / "front.png")
    assert fz_command("solve", path, *objectives, "--generations", 2, *outputs)[0] == 0
    assert fz_command("check", path, saved)[0] == 0
    document = json.loads(saved.read_text())
    document["solutions"].append(document["solutions"][0])
    saved.write_text(json.dumps(document))
    assert "dominates or repeats" in fz_command("check", path, saved)[2]
    document["solutions"][1]["objectives"]["robustness"] *= 0.99
    saved.write_text(json.dumps(document))
    assert "robustness is given as" in fz_command("check", path, saved)[2]


def test_the_indicators_use_the_papers_normalisation():
    better, worse = [[0, 20], [10, 0]], [[10, 20]]
    assert fz.normalise([better, worse])[1] == pytest.approx(np.full((1, 2), 1 / 1.05))
    margin = 1 - 1 / 1.05
    assert fz.hypervolumes([better, worse]) == pytest.approx([2 * margin - margin**2, margin**2])
    assert fz.epsilon_indicators([better, worse]) == pytest.approx([0, 1 / 1.05])
    assert fz.attainment([better, worse], 50).tolist() == better
    assert fz.attainment([better, worse], 100).tolist() == worse


def test_the_charts_of_runs_show_their_data(shop):
    problem = fz.problem_for(shop, objectives=["makespan", "agreement-mean"])
    short, long = (
        [fz.solve(problem, "nsga2", generations=n, seed=s) for s in (1, 2)] for n in (1, 15)
    )
    points = fz.plot_front({"long": long[0], "short": short[0]}).collections[0].get_offsets()
    assert np.array_equal(points, long[0].costs * [1, -1])
    assert fz.plot_convergence(long[0]).lines[0].get_ydata()[-1] == long[0].value
    lead = fz.plot_attainment_difference(long, short[:1]).collections[0].get_array()
    assert set(lead.ravel()) == {0, 0.5, 1}
    by_costs = fz.plot_attainment_difference([run.costs for run in long], [short[0].costs])
    assert np.array_equal(by_costs.collections[0].get_array(), lead)
