from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fzframework as fz
from fzframework.kernels import kernel, new_random
from fzplugins.recipes.features import likeness_of_routes
from fzplugins.searches.job_lines import new_line, run_line
from fzplugins.searches.job_places import best_place
from tests.support import twins
from tests.support.strategies import AnyShop, random_solutions, seeds, shops, with_due_dates


def flow_shop(seed, jobs, stages, machines=1):
    times = np.random.default_rng(seed).uniform(1, 99, (jobs, stages)).round(3)
    steps = [range(k * machines, (k + 1) * machines) for k in range(stages)]
    return fz.Instance.from_jobs([list(map(dict.fromkeys, steps, job)) for job in times.tolist()])


def whole(shop, jobs):
    return [k for job in jobs for k in range(*shop.first_operation[job : job + 2])]


def length(shop, jobs):
    return twins.mean(twins.makespan(shop, whole(shop, jobs), range(shop.n_operations)))


@kernel
def _best_place(shop, line, random):
    return best_place(shop, line, len(line.jobs) - 1, -1, random)


@kernel
def _run_line(shop, line, order, option):
    return run_line(shop, line, len(line.jobs), order, option)


@given(shops(types=["job"]), seeds)
def test_the_best_place_of_a_job_is_that_found_by_trying_all(shop, seed):
    problem, rng = AnyShop(shop), np.random.default_rng(seed)
    line = new_line(problem, overtaking=False)
    *others, job = line.jobs[:] = rng.permutation(shop.n_jobs)
    lengths = [length(shop, [*others[:k], job, *others[k:]]) for k in range(shop.n_jobs)]
    assert lengths[_best_place(problem.arrays, line, new_random(rng))] == min(lengths)


@given(seeds, st.integers(1, 7), st.integers(1, 4), st.integers(2, 3))
def test_both_decoders_serve_jobs_as_they_arrive(seed, jobs, stages, machines):
    shop = flow_shop(seed, jobs, stages, machines)
    problem, ready = fz.problem_for(shop), [(0, job) for job in range(jobs)]
    for stage in range(stages):
        free, waiting, ready = [0] * machines, ready, []
        for time, job in waiting:
            work = shop.duration[shop.first_option[job * stages + stage], 0]
            free[np.argmin(free)] = end = max(min(free), time) + work
            ready = sorted([*ready, (end, job)])
    line = new_line(problem, overtaking=True)
    assert line.stages == stages
    for decoder in (line, line._replace(stages=0)):
        order, option = np.zeros((2, shop.n_operations), np.uint32)
        assert _run_line(problem.arrays, decoder, order, option) == pytest.approx(ready[-1][0])
        assert twins.makespan(shop, order, option)[0] == pytest.approx(ready[-1][0])


@given(seeds, st.integers(1, 7), st.integers(2, 4))
def test_neh_puts_each_job_by_falling_work_at_its_best_place(seed, jobs, stages):
    shop, line = flow_shop(seed, jobs, stages), []
    times = shop.duration[:, 0].reshape(jobs, stages)

    def makespan(line):
        ends = np.zeros(stages + 1)
        for job in line:
            for stage in range(stages):
                ends[stage + 1] = max(ends[stage : stage + 2]) + times[job, stage]
        return round(ends[-1], 6)

    problem = fz.problem_for(shop)
    built = fz.part("sampling", "neh").sample(problem, 1, np.random.default_rng(0))
    final = list(dict.fromkeys(shop.job[problem.encoding.decode(built).orders[0]].tolist()))
    for job in (-times.sum(axis=1)).argsort():
        least = min(makespan([*line[:k], job, *line[k:]]) for k in range(len(line) + 1))
        line = [each for each in final if each in {*line, job}]
        assert makespan(line) == least


@pytest.mark.parametrize("objective", ["makespan", "total-tardiness", "flow-time"])
def test_the_search_finds_the_best_order_of_a_few_fuzzy_jobs(objective):
    shop = with_due_dates(fz.part("fuzzifier", "symmetric").fuzzify(flow_shop(1, 6, 4)))
    problem = fz.problem_for(shop, objectives=[objective])
    everyone = fz.Solutions(shop, [whole(shop, jobs) for jobs in permutations(range(6))])
    search = fz.part("local-search", "job-order")
    found = search.improve(problem, everyone[:1], fz.Effort(np.arange(1), 10**9)).solutions
    assert problem.appraise(found).costs[0, 0] == problem.appraise(everyone).costs.min()


@given(shops(), seeds, st.booleans())
def test_the_search_makes_no_solution_of_any_shop_worse(shop, seed, overtaking):
    problem = AnyShop(shop)
    starts = random_solutions(problem, seed, 2)
    search = fz.part("local-search", "job-order", overtaking=overtaking)
    found = search.improve(problem, starts, fz.Effort(np.arange(2), 40))
    assert found.evaluations <= 80
    assert (problem.appraise(found.solutions).costs <= problem.appraise(starts).costs).all()


def test_only_shops_with_alike_routes_have_a_race():
    assert likeness_of_routes(flow_shop(0, 9, 4, 2)) == pytest.approx(1)
    assert abs(likeness_of_routes(fz.load("ta21"))) < 0.1
    assert fz.compose(fz.problem_for(fz.load("ta21"))).openings is None


@pytest.mark.parametrize("machines", [1, 3])
def test_on_a_flow_line_the_default_repeats_and_beats_neh_and_the_tabu_search(machines):
    problem = fz.problem_for(flow_shop(2, 40, 12, machines))
    neh = problem.score(fz.part("sampling", "neh").sample(problem, 1, np.random.default_rng(0)))
    one, two = (fz.solve(problem, evaluations=60_000, seed=1, workers=n).value for n in (1, 2))
    alone = fz.solve(problem, evaluations=60_000, seed=1, settings={"openings": None}).value
    assert one == two < min(neh.costs[0, 0], alone)
