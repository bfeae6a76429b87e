"""The schemes against their twins, and the theorems of Palacios et al. (2014)."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fzframework as fz
from fzproblems import JobShop
from tests.support import twins
from tests.support.strategies import AnyShop, random_shop, random_solutions, seeds, shops

SCHEMES = ["semi-active", "insertion", "gt1", "gt2", "gt-ranked", "gt-extended", "gt-delta"]


def build(instance, scheme, solutions, **settings):
    built = fz.part("sgs", scheme, **settings).build(AnyShop(instance), solutions)
    return list(zip(built.orders.tolist(), built.options.tolist(), strict=True))


def drawn(instance, seed, count=4):
    return random_solutions(AnyShop(instance), seed, count)


def every(instance):
    return fz.Solutions(instance, *zip(*twins.all_solutions(instance), strict=True))


def starts(instance, solution):
    return tuple(sorted(twins.times(instance, *solution)[0].items()))


@given(shops(lowest=1), seeds)
def test_insertion_equals_its_twin(instance, seed):
    given_ = drawn(instance, seed)
    for order, built in zip(given_.orders, build(instance, "insertion", given_), strict=True):
        assert twins.times(instance, *built)[0] == twins.insertion(instance, order, built[1])


@given(shops(lowest=1), seeds, st.sampled_from(SCHEMES[2:]), st.sampled_from([0, 0.25, 1]))
def test_each_giffler_thompson_scheme_equals_its_twin(instance, seed, scheme, delta):
    if scheme == "gt-extended":  # The paper leaves ties for the first end open, so avoid them.
        offsets = np.random.default_rng(seed).integers(2**20, size=(len(instance.machine), 1))
        instance = instance.replace(duration=instance.duration + offsets / 2**24)
    given_, settings = drawn(instance, seed), {"delta": delta} if scheme == "gt-delta" else {}
    for order, built in zip(
        given_.orders, build(instance, scheme, given_, **settings), strict=True
    ):
        assert built[0] == twins.giffler_thompson(instance, order, built[1], scheme, delta)


@given(shops(), seeds, st.sampled_from([*SCHEMES, "beam"]))
def test_every_scheme_copes_with_zero_durations(instance, seed, scheme):
    problem = AnyShop(instance, sgs=scheme)
    chromosome = problem.encoding.random(1, np.random.default_rng(seed))
    assert problem.schedule(chromosome).objectives["makespan"] >= problem.lower_bound


@given(shops(), seeds)
def test_insertion_never_starts_an_operation_later_than_appending_does(instance, seed):
    given_ = drawn(instance, seed)
    for order, built in zip(given_.orders, build(instance, "insertion", given_), strict=True):
        appended = twins.times(instance, order, built[1])[0]
        for operation, start in twins.times(instance, *built)[0].items():
            assert not twins.somewhere_below(appended[operation], start)


@given(shops(["job"], lowest=1), seeds, st.sampled_from(["insertion", "gt1", "gt2-active"]))
def test_the_active_schemes_give_only_active_schedules(instance, seed, scheme):
    for built in build(instance, scheme, drawn(instance, seed)):
        assert twins.is_active(instance, *built)


@pytest.mark.parametrize("scheme", ["gt2", "gt-ranked"])
def test_it_can_pass_over_an_operation_that_ends_first_at_no_point(scheme):
    jobs = [[(0, (3, 4, 7)), (1, 9)], [(1, (3, 4, 7))], [(2, (1, 2, 10))], [(3, (4, 5, 6))]]
    if scheme == "gt-ranked":
        first_to_end = [[(2, (1, 10, 20))], [(3, (4, 5, 10))], [(4, (6, 7, 8))]]
        jobs = [[(0, (5, 6, 9)), (1, 9)], [(1, (5, 6, 9))], *first_to_end]
    instance = fz.Instance.from_jobs(jobs)
    wishes = fz.Solutions(instance, range(instance.n_operations))
    assert not twins.is_active(instance, *build(instance, scheme, wishes)[0])
    assert twins.is_active(instance, *build(instance, "gt2-active", wishes)[0])


@given(shops(["job", "open"], jobs=3, steps=2, lowest=1))
def test_gt_ranked_reaches_every_active_schedule(instance):
    active = [both for both in twins.all_solutions(instance) if twins.is_active(instance, *both)]
    reached = {starts(instance, built) for built in build(instance, "gt-ranked", every(instance))}
    assert reached >= {starts(instance, both) for both in active}


@pytest.mark.parametrize("scheme", ["semi-active", "gt-extended"])
def test_the_other_schemes_can_give_a_schedule_that_is_not_active(scheme):
    instances = (random_shop(seed, jobs=5, lowest=1) for seed in range(200))
    assert not all(
        twins.is_active(instance, *built)
        for instance in instances
        for built in build(instance, scheme, drawn(instance, 0))
    )


@given(
    shops(["job"], jobs=3, steps=2, lowest=1), st.sampled_from(["insertion", "gt2", "gt2-active"])
)
def test_insertion_and_gt2_reach_every_active_schedule(instance, scheme):
    active = [both for both in twins.all_solutions(instance) if twins.is_active(instance, *both)]
    reached = {starts(instance, built) for built in build(instance, scheme, every(instance))}
    assert reached == {starts(instance, both) for both in active}


def test_gt1_misses_both_optima_of_the_published_counter_example():
    instance = fz.Instance.from_jobs(
        [[(0, (3, 4, 5))], [(1, (2, 4, 6)), (0, (2, 3, 4)), (2, (13, 15, 17))], [(0, (1, 4, 8))]]
    )

    def makespans(scheme):
        problem = JobShop(instance, sgs=scheme)
        return {problem.schedule(x).makespan for x in problem.encoding.encode(every(instance))}

    assert twins.optimum(instance) == 22
    assert (17, 22, 27) in makespans("gt2") & makespans("insertion")
    assert min(fz.expected(fz.widen(makespan)) for makespan in makespans("gt1")) > 22


def test_lamarckian_writing_back_is_an_option():
    instance = fz.load("ta01")
    chromosomes = JobShop(instance).encoding.random(5, np.random.default_rng(0))
    kept = JobShop(instance, sgs="insertion", lamarckian=False).score(chromosomes)
    written = JobShop(instance, sgs="insertion").score(chromosomes)
    assert np.array_equal(kept.chromosomes, chromosomes)
    assert np.array_equal(JobShop(instance).evaluate(written.chromosomes), kept.costs)


@pytest.mark.parametrize("scheme", ["gt1", "gt2"])
def test_with_zero_durations_a_schedule_may_not_be_active(scheme):
    instance = fz.Instance.from_jobs([[(0, (0, 2, 3))], [(0, 0)]])
    [built] = build(instance, scheme, fz.Solutions(instance, [0, 1]))
    assert twins.times(instance, *built)[0][1] == (0, 2, 2, 3)
    assert not twins.is_active(instance, *built)


@given(shops(lowest=1), seeds, st.sampled_from([1, 3, 8]), st.sampled_from([0.5, 1]))
def test_beam_search_equals_its_twin(instance, seed, width, delta):
    given_ = drawn(instance, seed, 2)
    found = build(instance, "beam", given_, width=width, delta=delta)
    for order, (built, options) in zip(given_.orders.tolist(), found, strict=True):
        assert built == twins.beam(instance, order, options, width, delta)


def test_the_conflict_set_of_an_open_shop_narrows_with_delta():
    # Once job 0 is on machine 0, job 1 can start at once on machine 1, or at 2 on machine 0.
    instance = fz.Instance.from_jobs([[(0, 2)], [(0, 1), (1, 4)]], ordered=False)
    wished = fz.Solutions(instance, [0, 1, 2])
    assert build(instance, "gt-delta", wished, delta=1)[0][0] == [0, 1, 2]
    assert build(instance, "gt-delta", wished, delta=0.5)[0][0] == [0, 2, 1]
