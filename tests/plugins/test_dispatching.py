import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fzframework as fz
from fzplugins.sampling.queues import dispatch
from fzplugins.sampling.rules import QUEUE_RULES, terms
from tests.support.strategies import AnyShop, seeds, shops, with_due_dates


def non_delay(instance, key):
    """The twin for job shops: at the earliest start, the operation of the lowest `key(o, now)`."""
    work, first = fz.expected(instance.duration), instance.first_operation.tolist()
    ready, job_free = dict(enumerate(first[:-1])), instance.release.tolist()
    machine_free, starts = [0.0] * instance.n_machines, {}
    while ready:
        start = {o: max(job_free[j], machine_free[instance.machine[o]]) for j, o in ready.items()}
        now = min(start.values())
        chosen = min((o for o in start if start[o] == now), key=lambda o: key(o, now))
        job, starts[chosen] = instance.job[chosen], now
        job_free[job] = machine_free[instance.machine[chosen]] = now + work[chosen]
        ready[job] += 1
        if ready[job] == first[job + 1]:
            del ready[job]
    return [starts[operation] for operation in sorted(starts)]


def starts_of(instance, solutions):
    problem = AnyShop(instance, maximum="ranked")
    return fz.expected(problem.schedule(problem.encoding.encode(solutions)).start).tolist()


@given(shops(["job"], jobs=12, lowest=1), seeds)
def test_the_queues_equal_their_twin(instance, seed):
    floor, date = np.random.default_rng(seed).random((2, instance.n_operations)) * [[20], [80]]
    found = dispatch(AnyShop(instance), floor, date, 1)
    assert starts_of(instance, found) == non_delay(
        instance, lambda o, t: max(floor[o], date[o] - t)
    )


def test_atc_is_the_published_formula():
    rng = np.random.default_rng(0)
    shop = fz.load("ta01")
    shop = shop.replace(
        due=rng.uniform(500, 1500, (15, 1)).repeat(2, 1), weight=rng.uniform(1, 4, 15)
    )
    work = shop.duration[:, 0]

    def cost(operation, now):
        job = shop.job[operation]
        slack = shop.due[job, 0] - now - work[operation : shop.first_operation[job + 1]].sum()
        return -shop.weight[job] / work[operation] * math.exp(-max(slack, 0) / (2 * work.mean()))

    found = dispatch(AnyShop(shop), *terms(shop, "atc", 2, 0), 1)
    assert starts_of(shop, found) == non_delay(shop, cost)


@pytest.mark.parametrize(
    ("rule", "order"),
    [
        ("edd", [1, 0, 2]),
        ("slack", [0, 1, 2]),
        ("wspt", [2, 1, 0]),
        ("lrpt", [0, 2, 1]),
        ("mdd", [1, 2, 0]),
        ("mod", [1, 2, 0]),
    ],
)
def test_each_rule_on_one_machine(rule, order):
    shop = fz.Instance.from_jobs([[(0, 9)], [(0, 2)], [(0, 3)]], due=[7, 6, 8], weight=[1, 1, 5])
    sampling = fz.part("sampling", "dispatching", rule=rule, noise=0)
    assert sampling.sample(fz.problem_for(shop), 1, np.random.default_rng(0)).tolist() == [order]


@given(shops(jobs=7), seeds, st.sampled_from(QUEUE_RULES))
def test_no_operation_waits_while_its_job_and_machine_are_both_free(instance, seed, rule):
    problem = AnyShop(instance := with_due_dates(instance, seed))
    found = dispatch(problem, *terms(instance, rule, 2, 0.1), 1)
    start, machine = np.array(starts_of(instance, found)), found.machines()[0]
    end = start + fz.expected(instance.duration)[found.options[0]]
    # With a choice of machines, an operation may have waited in another queue.
    for o in range(instance.n_operations * (not instance.flexible)):
        own = instance.job == instance.job[o]
        ready = instance.release[instance.job[o]]
        if instance.ordered and o and own[o - 1]:
            ready = end[o - 1]
        rivals = own | (machine == machine[o])
        for moment in {ready, *end[rivals]}:
            busy = (rivals & (start <= moment) & (moment < end)).any()
            assert busy or not ready <= moment < start[o]


def test_economy_trades_a_short_queue_for_a_quick_machine():
    shop = fz.Instance.from_jobs([[{0: 10, 1: 15}]] * 2)
    for economy, machines in ((1, [0, 1]), (4, [0, 0])):
        found = dispatch(fz.problem_for(shop), *terms(shop, "wspt", 1, 0), economy)
        assert sorted(found.machines()[0]) == machines


def test_insertion_seeding_takes_its_order_from_a_shuffled_permutation_with_repetition():
    """Of the four places in the order, the job with one step has the first in a quarter."""
    problem = fz.problem_for(fz.Instance.from_jobs([[(0, 1)], [(0, 1)] * 3]))
    starts = fz.part("sampling", "insertion").sample(problem, 4000, np.random.default_rng(0))
    assert (problem.build(starts).orders[:, 0] == 0).mean() == pytest.approx(0.25, abs=0.03)
