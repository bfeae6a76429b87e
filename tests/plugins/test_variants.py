"""The built-in variants against slow twins, and the search that needs no graph."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fzframework as fz
from fzframework.model.instance import made_crisp
from fzframework.testing import small_shop
from tests.support import real_shops as real
from tests.support import twins
from tests.support.strategies import (
    maxima,
    random_shop,
    random_solutions,
    seeds,
    shops,
    with_due_dates,
)
from tests.support.variants import Cooling

# Times four, so that expected durations are whole ticks too.
any_shop = st.one_of(shops(), real.real_shops()).map(
    lambda shop: shop.replace(duration=4 * shop.duration)
)


def random_schedule(instance, variant, seed, maximum="interpolated"):
    """The order and options given, and the variant's schedule of them."""
    problem = fz.problem_for(instance, variant=variant, maximum=maximum, encoding="permutation")
    start = random_solutions(problem, seed)
    schedule = problem.schedule(problem.encoding.encode(start))
    again = problem.schedule(
        problem.encoding.from_orders(schedule.order[None], schedule.option[None])
    )
    assert again.operations == schedule.operations
    return start.orders[0].tolist(), start.options[0].tolist(), schedule


def assert_times(schedule, order, options, held=None):
    start, *_ = real.times(schedule.instance, order, options, schedule.maximum, held)
    assert (schedule.order.tolist(), schedule.option.tolist()) == (order, options)
    assert schedule.start == pytest.approx(np.array([start[k] for k in sorted(start)]))


def at(times):
    return lambda operation, _: (times.get(operation, 0),) * 4


@given(any_shop, maxima, seeds)
def test_place_follows_the_shops_rules_and_the_time_given(instance, maximum, seed):
    order, options, schedule = random_schedule(instance, Cooling(1.5), seed, maximum)
    assert_times(schedule, order, options, lambda _, free: twins.add(free, (1.5,) * 4))


@given(any_shop, maxima, seeds)
def test_permutation_takes_whole_jobs_as_they_begin(instance, maximum, seed):
    order, options, schedule = random_schedule(instance, "permutation", seed, maximum)
    jobs = instance.job[order].tolist()
    assert_times(schedule, sorted(order, key=lambda k: jobs.index(instance.job[k])), options)


def in_copies(instance, count):
    """With each machine's changeovers and downtime in the first copy only."""
    machines = instance.n_machines
    options = [
        (option, copy)
        for operation in range(instance.n_operations)
        for copy in range(count)
        for option in instance.options(operation)
    ]
    return instance.replace(
        first_option=count * instance.first_option,
        machine=[instance.machine[option] + copy * machines for option, copy in options],
        duration=instance.duration[[option for option, _ in options]],
        machine_names=[name + "'" * c for c in range(count) for name in instance.machine_names],
        data={"factory": fz.Data("machine", np.arange(count * machines) // machines + 7)},
    )


@given(any_shop, st.integers(1, 3), maxima, seeds)
def test_factories_moves_a_job_to_the_copy_of_its_first_step(shop, count, maximum, seed):
    instance = in_copies(shop, count)
    order, options, schedule = random_schedule(instance, "factories", seed, maximum)
    machines, wanted = instance.machine.tolist(), []
    for operation, option in enumerate(options):
        first = options[instance.first_operation[instance.job[operation]]]
        machine = (
            machines[option] % shop.n_machines
            + machines[first] // shop.n_machines * shop.n_machines
        )
        wanted += [k for k in instance.options(operation) if machines[k] == machine]
    assert_times(schedule, order, wanted)


def test_factories_sends_a_job_where_all_of_it_can_be_made():
    jobs = [[{0: 1, 1: 1}, {2: 5}]]
    instance = fz.Instance.from_jobs(jobs).replace(data={"factory": fz.Data("machine", [1, 2, 2])})
    assert fz.problem_for(instance, variant="factories").schedule([0, 0, 0, 0]).machine[0] == 1
    apart = instance.replace(data={"factory": fz.Data("machine", [1, 1, 2])})
    with pytest.raises(fz.CompositionError, match='No one factory can make job "J0"'):
        fz.problem_for(apart, variant="factories")
    with pytest.raises(fz.CompositionError, match="data:machine:factory"):
        fz.problem_for(fz.Instance.from_jobs(jobs), variant="factories")


@given(any_shop, maxima, seeds)
def test_just_in_time_holds_each_early_job_as_long_as_it_can(shop, maximum, seed):
    instance = with_due_dates(shop, seed)
    order, options, schedule = random_schedule(instance, "just-in-time", seed, maximum)
    crisp, due = made_crisp(instance, fz.expected), instance.due[:, 0]
    soonest = [end[0] for end in real.times(crisp, order, options)[2]]

    def keeps_dates(held):
        ends = real.times(crisp, order, options, held=at(held))[2]
        return all(end[0] <= max(*dates) for end, *dates in zip(ends, soonest, due, strict=True))

    held, lasts = {}, {instance.job[operation]: operation for operation in order}
    for job, last in lasts.items():
        if soonest[job] < due[job] < np.inf:
            held[last] = schedule.held_until[last, 0]
            assert keeps_dates(held)
            is_latest = not keeps_dates({last: held[last] + real.TICK})
            assert is_latest or (instance.downtime and not crisp.duration.all())
    assert_times(schedule, order, options, at(held))


def waits(crisp, order, options, held):
    """For each job, how long it waits in all."""
    start, end, _ = real.times(crisp, order, options, held=at(held))
    ready, waited = {}, np.zeros(crisp.n_jobs)
    for operation in order:
        job = crisp.job[operation]
        waited[job] += start[operation][0] - ready.get(job, start[operation][0])
        ready[job] = end[operation][0] + crisp.wait[operation]
    return waited


def least_starts(crisp, order, options):
    """Each job that waits begins so much later, until none does. `None` if that does not end."""
    firsts = {crisp.job[operation]: operation for operation in reversed(order)}
    held = {}
    for _ in range(40):
        if not (waited := waits(crisp, order, options, held)).any():
            return held
        start = real.times(crisp, order, options, held=at(held))[0]
        held |= {first: start[first][0] + waited[job] for job, first in firsts.items()}
    return None


@given(any_shop, maxima, seeds)
def test_no_wait_plans_the_least_starts_at_which_no_job_waits(instance, maximum, seed):
    instance = instance.replace(time_off=())
    given_order, options, schedule = random_schedule(instance, "no-wait", seed, maximum)
    crisp, order = made_crisp(instance, fz.expected), schedule.order.tolist()
    held = dict(enumerate(schedule.held_until[:, 0]))
    assert_times(schedule, order, options, at(held))
    assert waits(crisp, order, options, held).sum() == pytest.approx(schedule.violation)
    assert instance.changeovers or not schedule.violation
    if not (instance.downtime or schedule.violation):
        least = real.times(crisp, order, options, held=at(least_starts(crisp, order, options)))
        assert least == real.times(crisp, order, options, held=at(held))
    if not instance.additions and least_starts(crisp, given_order, options) is not None:
        assert order == given_order


def test_no_wait_and_permutation_together_find_the_best_order_of_a_flow_shop():
    rows = [(3, 6, 2), (5, 2, 7), (1, 2, 4), (6, 6, 1), (7, 5, 5)]

    def makespan(jobs):
        ends = np.zeros(3)
        for job in jobs:
            offsets = np.cumsum([0, *rows[job]])
            ends = (ends - offsets[:-1]).max() + offsets[1:]
        return ends[-1]

    instance = fz.Instance.from_jobs([list(enumerate(row)) for row in rows])
    for variant in (["no-wait", "permutation"], "permutation,no-wait"):
        result = fz.solve(fz.problem_for(instance, variant=variant), evaluations=4000, seed=1)
        assert result.value == min(map(makespan, permutations(range(5))))


@pytest.mark.parametrize("variant", ["no-wait", "permutation", "factories", "just-in-time"])
def test_each_check_finds_a_breach_of_its_rule(variant):
    instance = in_copies(with_due_dates(random_shop(3, jobs=6, extras=False, lowest=1)), 2)
    other = fz.problem_for(instance, variant=Cooling(50))
    schedule = other.schedule(other.encoding.random(1, np.random.default_rng(1)))
    assert list(fz.part("variant", variant).check(schedule))


@given(shops(), seeds)
def test_earliness_tardiness_is_the_mean_distance_from_the_due_dates(shop, seed):
    instance = with_due_dates(shop, seed)
    objective = fz.part("objective", "earliness-tardiness", earliness=0.5)
    problem = fz.problem_for(instance, objectives=[objective])
    schedule = problem.schedule(problem.encoding.encode(random_solutions(problem, seed)))
    late = (fz.widen(schedule.job_ends) - instance.due[:, :1])[instance.has_due_date]
    wanted = instance.weight[instance.has_due_date] @ np.maximum(late, -0.5 * late).mean(axis=1)
    assert schedule.objectives["earliness-tardiness"] == pytest.approx(wanted)


@given(st.one_of(shops(jobs=3, steps=2), real.real_shops(jobs=3, steps=2)), seeds)
def test_order_annealing_reaches_the_optimum_of_tiny_shops(instance, seed):
    problem, search = fz.problem_for(instance), fz.part("local-search", "order-annealing")
    effort = fz.Effort(np.arange(4, dtype=np.uint64))
    found = search.improve(problem, random_solutions(problem, seed, 4), effort)
    if instance.n_operations <= 5:
        assert problem.appraise(found.solutions).costs.min() == pytest.approx(
            real.optimum(instance)
        )
    assert found.evaluations <= 4 * 300 * instance.n_operations


class Unchecked(Cooling):
    def check(self, schedule):
        return []


@pytest.mark.parametrize("variant", ["permutation", "just-in-time", Unchecked(3)], ids=str)
def test_running_work_stays_first_and_is_not_held_back(variant):
    problem = fz.problem_for(small_shop().replace(running=[5]), variant=variant)
    schedule = fz.solve(problem, evaluations=2000, seed=1).schedule
    assert (schedule.order[0], schedule.start[5].max()) == (5, 0)
