import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fzframework as fz
from fzframework import kernels
from fzplugins.surrogates.similarity import similarity
from tests.support import integrals
from tests.support.strategies import seeds

trapezoids = st.lists(st.integers(0, 8), min_size=4, max_size=4).map(sorted)


@kernels.kernel
def _similarity(times, inscribed):
    return similarity(kernels.load(times, 0), kernels.load(times, 1), inscribed)


def alike(first, second, inscribed=False):
    return _similarity(np.array([first, second], float), inscribed)


@settings(max_examples=300)
@given(trapezoids, trapezoids)
def test_similarity_agrees_with_numerical_integration(first, second):
    assert alike(first, second) == pytest.approx(integrals.similarity(first, second), abs=5e-4)
    assert alike(first, second, True) <= alike(second, first) + 1e-12


def run(surrogate, makespans, batches):
    """Each solution's estimate, where its true value is its own number."""
    model, estimates = surrogate.new_model(None), []
    for rows in np.array_split(np.arange(len(makespans)), batches):
        truth = np.broadcast_to(rows[:, None, None], (len(rows), 1, 4))
        estimates += model.estimate(None, makespans[rows], truth.__getitem__)[:, 0, 0].tolist()
    return estimates


def random_makespans(seed):
    return np.array([0, 9, 9, 20]) + np.random.default_rng(seed).uniform(0, 4, (40, 1))


@given(seeds, st.integers(1, 6), st.integers(1, 9))
def test_the_cache_equals_its_twin_however_it_is_batched(seed, size, batches):
    makespans, cache, twin = random_makespans(seed), [], []
    for row, makespan in enumerate(makespans):
        nearest = max(cache, key=lambda entry: alike(makespan, makespans[entry]), default=None)
        hit = nearest is not None and alike(makespan, makespans[nearest]) >= 0.93
        twin.append(nearest if hit else row)
        cache = [*(entry for entry in cache if entry != twin[-1]), twin[-1]][-size:]
    surrogate = fz.part("surrogate", "similarity-cache", size=size, similarity=0.93, triangle=False)
    assert run(surrogate, makespans, batches) == twin


@given(seeds, st.integers(1, 9))
def test_one_nearest_neighbour_is_the_nearest_evaluated_solution(seed, batches):
    makespans = random_makespans(seed)
    surrogate = fz.part("surrogate", "nearest-neighbours", size=5, nearest=1, every=3)
    for row, estimate in enumerate(run(surrogate, makespans, batches)):
        known = [k for k in range(row + 1) if k < 5 or k % 3 == 0][-5:]
        assert round(estimate) == min(known, key=lambda k: abs(makespans[k, 0] - makespans[row, 0]))


def test_a_surrogate_does_not_make_a_longer_run_draw_more_samples():
    draws = []

    class Counted:
        def draw(self, durations, count, rng):
            draws.append(count)
            return fz.part("scenario", "uniform").draw(durations, count, rng)

    def drawn(generations):
        draws.clear()
        objectives = ["makespan", fz.part("objective", "robustness", scenario=Counted(), samples=9)]
        problem = fz.problem_for(fz.load("ta01", fuzzify="symmetric"), objectives=objectives)
        fz.solve(problem, "smoea", generations=generations, seed=1)
        return len(draws)

    assert drawn(6) == drawn(2) > 0


def test_beta_ga_tightens_its_threshold_and_so_leaves_the_plateau():
    instance = fz.load("ta01", fuzzify="symmetric")
    objective = fz.part("objective", "necessity", threshold=1480, guided=False)
    problem, thresholds = fz.problem_for(instance, objectives=[objective]), []
    run = fz.compose(problem, "beta-ga", population=30)
    run.setup(
        problem,
        termination=fz.Budget(generations=200),
        seed=1,
        callback=lambda a: thresholds.append(a.threshold),
    )
    assert run.run().F[0] < 0
    assert thresholds == sorted(thresholds, reverse=True)
    assert thresholds[0] > thresholds[-30] > thresholds[-15] == 1480
    with pytest.raises(fz.CompositionError, match="needs an objective with a threshold"):
        fz.compose(fz.problem_for(instance), "beta-ga")
