"""Parts and defaults with changeovers, waits and downtime."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fzframework as fz
from fzframework import kernels
from tests.support import real_shops as real
from tests.support import twins
from tests.support.real_shops import made_real, real_shops
from tests.support.strategies import (
    AnyShop,
    maxima,
    random_shop,
    random_solutions,
    seeds,
    with_due_dates,
)

FAMILIES = ["red", "blue"] * 4


@settings(max_examples=80)
@given(real_shops(jobs=3, steps=2), maxima)
@pytest.mark.exhaustive
def test_the_default_agrees_with_enumeration_and_no_bound_exceeds_it(instance, maximum):
    problem, optimum = fz.problem_for(instance, maximum=maximum), real.optimum(instance, maximum)
    assert fz.solve(problem, generations=4, seed=0, workers=1).value == optimum
    assert problem.lower_bound <= optimum


@given(real_shops(["changeovers", "waits"], jobs=3, steps=2), maxima, st.booleans())
def test_cp_sat_agrees_with_enumeration(instance, maximum, hint):
    problem = fz.problem_for(instance, maximum=maximum)
    cold = {"population": 2, "local_search": None, "seeding": None, "hint": hint}
    result = fz.solve(problem, "cp-sat", generations=2, seed=0, workers=1, settings=cold)
    assert result.optimal
    assert result.value == real.optimum(instance, maximum)


@pytest.mark.parametrize(
    ("algorithm", "changes", "refused"),
    [
        ("cp-sat", {}, 'algorithm "cp-sat" does not fit shops with downtime'),
        ("memetic", {}, 'neighbourhood "h-r" does not fit shops with changeovers. These do: h, '),
        ("ga", {"sgs": "gt2"}, 'sgs "gt2" does not fit shops with changeovers'),
        ("beam-ga", {}, 'sgs "beam" does not fit'),
    ],
)
def test_a_part_whose_theory_fails_is_refused_by_name(algorithm, changes, refused):
    with pytest.raises(fz.CompositionError, match=refused):
        fz.solve(made_real(random_shop(1), 1), algorithm, settings=changes, generations=1)


@given(real_shops(), seeds)
def test_insertion_delays_no_operation_unless_by_a_changeover(instance, seed):
    instance = instance.replace(changeovers=())
    problem = AnyShop(instance, sgs="insertion")
    given = random_solutions(problem, seed)
    appended = real.times(instance, given.orders[0].tolist(), given.options[0])[1]
    inserted = problem.schedule(problem.encoding.encode(given)).end
    assert all((inserted[operation] <= end).all() for operation, end in appended.items())


def two_colours():
    shop = fz.ShopBuilder().changeover("red", "blue", 10).changeover("blue", "red", 10)
    for job, family in enumerate(FAMILIES):
        shop.job(str(job)).step({"booth": 1 + job / 8}, family=family)
    return shop.build()


def test_schemes_and_rules_see_changeovers():
    shop = two_colours()
    in_turns = AnyShop(shop).encoding.from_orders(np.arange(8)[None], np.arange(8)[None])
    non_delay = AnyShop(shop, sgs=fz.part("sgs", "gt-delta", delta=0))
    assert len(non_delay.schedule(in_turns).changeovers) == 1
    problem = fz.problem_for(shop)
    for batching, changeovers in ((0, 7), (8, 1)):
        rule = fz.part("sampling", "dispatching", rule="lrpt", noise=0, batching=batching)
        schedule = problem.schedule(rule.sample(problem, 1, np.random.default_rng(0)))
        assert len(schedule.changeovers) == changeovers


def test_insertion_takes_no_gap_that_is_too_short_for_the_changeovers():
    shop = fz.ShopBuilder().changeover("B", "A", 3)
    shop.job("A", release=5).step({"M": 1})
    shop.job("B").step({"M": 3})
    assert AnyShop(shop.build(), sgs="insertion").schedule([0, 1]).start[:, 0].tolist() == [5, 6]


@given(real_shops(["changeovers", "waits", "downtime"]), seeds, maxima)
def test_objectives_equal_their_twins(instance, seed, maximum):
    instance = with_due_dates(instance, seed)
    names = ["late-jobs", "total-tardiness", "changeover-time"][: 2 + bool(instance.changeovers)]
    problem = AnyShop(instance, objectives=names, maximum=maximum)
    solutions = random_solutions(problem, seed)
    order, options = solutions.orders[0].tolist(), solutions.options[0]
    lateness = np.array(real.times(instance, order, options, maximum)[2]) - instance.due[:, :1]
    changeovers = [
        real.changeover(instance, machine, *pair)
        for machine, sequence in enumerate(twins.sequences(instance, order, options)[0])
        for pair in pairwise([None, *sequence])
    ]
    wanted = (
        instance.weight @ (lateness > 0),
        instance.weight @ lateness.clip(0),
        np.sum(changeovers, 0),
    )
    assert problem.measure(solutions)[0] == pytest.approx(np.array(wanted[: len(names)]))


@pytest.mark.parametrize("shop", ["job", "flexible", "open"])
@pytest.mark.parametrize(
    "objective", ["total-tardiness", "late-jobs", "changeover-time", "on-time"]
)
@pytest.mark.exhaustive
def test_the_default_improves_on_its_starts(shop, objective):
    instance = made_real(random_shop(4, shop, jobs=14, steps=6, machines=4), 4)
    dated = fz.part("fuzzifier", "due-by-length", tightness=5).fuzzify(instance)
    problem = fz.problem_for(dated, objectives=[objective])
    starts = fz.part("sampling", "all-rules").sample(problem, 44, np.random.default_rng(0))
    found = fz.solve(problem, evaluations=60_000, seed=0, workers=1)
    assert found.costs[0, 0] < problem.score(starts).costs.min()


@kernels.kernel
def _reverse_critical_arcs(shop, graph, moves, random, parameters):
    """As the textbook has it, with no test of feasibility."""
    path = moves.path
    for index in range(kernels.critical_path(shop, graph, moves, 0, random), len(graph.order) - 1):
        one, other = path[index], path[index + 1]
        if shop.job[one] != shop.job[other]:
            move = kernels.Move(one, kernels.MACHINE, graph.option[one], other)
            kernels.offer(moves, move, kernels.crisp(0.0), True)


class Textbook:
    def kernel(self, problem):
        return kernels.Kernel(_reverse_critical_arcs)


def test_a_neighbourhood_that_knows_no_changeovers_closes_no_cycle():
    shop = fz.ShopBuilder().changeover("A", "B", 50, "M").changeover("B", "A", 5, "M")
    shop.job("A").step({"M": 1}).step({"N": 1})
    shop.job("B").step({"N": 1}).step({"M": 1})
    problem = fz.problem_for(shop.build())
    tabu = fz.part("local-search", "tabu", neighbourhood=Textbook(), patience=5)
    start = fz.Solutions(problem.instance, [0, 1, 2, 3])  # A path runs beside the changeover.
    found = tabu.improve(problem, start, fz.Effort(np.ones(1, np.uint64)))
    assert problem.appraise(found.solutions).costs == 52
    assert (
        fz.solve(problem, fz.Memetic(population=6, local_search=tabu), generations=2, seed=0).value
        == 9
    )
