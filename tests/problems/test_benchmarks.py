import numpy as np
import pytest
from hypothesis import given

import fzframework as fz
from fzproblems import JobShop
from tests.support import data, twins
from tests.support.strategies import AnyShop, maxima, shops


def test_taillards_first_shop_starts_as_published():
    shop = fz.load("TA01")
    assert shop.duration[:5, 0].tolist() == [94, 66, 10, 53, 26]
    assert shop.machine[:5].tolist() == [6, 12, 4, 7, 3]


@data.needs_benchmarks
@pytest.mark.exhaustive
def test_the_generator_equals_all_80_files():
    for number in range(1, 81):
        assert fz.load(f"ta{number:02}") == data.benchmark(f"ta{number:02}js")


def test_the_symmetric_fuzzifier_keeps_expected_durations_and_repeats_by_seed():
    crisp, fuzzy = fz.load("ta21"), fz.load("ta21", fuzzify="symmetric")
    assert np.array_equal(fz.expected(fuzzy.duration), crisp.duration[:, 0])
    assert 0.14 < (fuzzy.duration[:, 3] / crisp.duration[:, 0] - 1).max() <= 0.15 + 1e-9
    assert not (fuzzy.duration % 1).any()
    assert fuzzy == fz.load("ta21", fuzzify="symmetric")
    assert fuzzy != fz.load("ta21", fuzzify=fz.part("fuzzifier", "symmetric", seed=1))


@given(shops(jobs=3, steps=2), maxima)
def test_no_bound_exceeds_the_optimum(instance, maximum):
    assert AnyShop(instance, maximum=maximum).lower_bound <= twins.optimum(instance, maximum)


def test_the_bound_counts_what_comes_before_and_after_a_machine():
    jobs = [[(0, 1)], [(1, 5), (0, 4), (3, 2)], [(2, 5), (0, 4), (4, 2)]]
    assert JobShop(fz.Instance.from_jobs(jobs)).lower_bound == 5 + 4 + 4 + 2
