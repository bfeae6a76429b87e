"""The promises on seeds, budgets and Ctrl-C."""

import json
import pickle
import random
import signal
import subprocess
import sys
import time
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given

import fzframework as fz
from fzproblems import JobShop
from tests.support import data, twins
from tests.support.strategies import maxima, shops

QUICK = {"patience": 200}


@pytest.fixture(scope="module")
def shop():
    return fz.load("ta01", fuzzify="symmetric")


@pytest.mark.parametrize("budget", [{"generations": 4}, {"evaluations": 20_000}])
def test_a_seed_gives_the_same_result_for_any_number_of_workers(shop, budget):
    def run(seed, workers):
        result = fz.solve(shop, seed=seed, workers=workers, settings=QUICK, **budget)
        return result.schedule.operations, result.evaluations

    assert run(1, 1) == run(1, 2) == run(1, 5) != run(2, 1)


def test_a_result_holds_what_it_takes_to_repeat_the_run(shop):
    first = fz.solve(shop, generations=3, settings=QUICK | {"crossover": "jox"})
    run = first.run
    algorithm = run["algorithm"]
    again = fz.solve(
        shop, algorithm["name"], seed=run["seed"], settings=algorithm["settings"], **run["budget"]
    )
    assert again.schedule.operations == first.schedule.operations


def test_no_global_random_state_is_changed(shop):
    def states():
        return pickle.dumps((random.getstate(), np.random.get_state()))  # noqa: NPY002

    before = states()
    fz.solve(shop, generations=2, settings=QUICK)
    assert states() == before


@pytest.mark.parametrize("evaluations", [1, 7, 250, 5001])
def test_a_budget_in_evaluations_is_spent_exactly(shop, evaluations):
    assert fz.solve(shop, evaluations=evaluations, settings=QUICK).evaluations == evaluations


@pytest.mark.parametrize("workers", [1, 2])
def test_a_time_limit_breaks_into_a_search_that_would_never_end(workers):
    shop = fz.load("ta41", fuzzify="symmetric")
    fz.solve(shop, evaluations=100)
    began = time.perf_counter()
    result = fz.solve(shop, time=0.5, workers=workers, settings={"patience": 10**12})
    assert 0.5 <= result.seconds <= time.perf_counter() - began < 0.7


def test_a_run_ends_when_it_meets_the_lower_bound():
    result = fz.solve(fz.load("ta51"), generations=1000, seed=1)
    assert (result.value, result.gap, result.optimal) == (2760, 0, True)
    assert result.generations < 1000


def test_ctrl_c_stops_at_once_and_keeps_the_best_schedule(tmp_path):
    command = [sys.executable, "-m", "fzframework", "solve", "ta41", "--time", "600"]
    with subprocess.Popen(
        [*command, "--output", tmp_path / "best.json"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        line = next(line for line in process.stderr if "best" in line)
        process.send_signal(signal.SIGINT)
        sent = time.perf_counter()
        output, errors = process.communicate(timeout=60)
    assert time.perf_counter() - sent < 1
    assert process.returncode == 130
    assert "interrupted" in output
    assert "Traceback" not in errors
    assert fz.Result.load(tmp_path / "best.json").value <= float(line.split()[-1])
    assert json.loads((tmp_path / "best.json").read_text())["interrupted"]


@given(shops(["job"], jobs=3, steps=2), maxima)
def test_the_default_finds_the_optimum_of_a_tiny_shop(instance, maximum):
    result = fz.solve(JobShop(instance, maximum=maximum), generations=2, seed=0, settings=QUICK)
    assert result.lower_bound <= result.value == twins.optimum(instance, maximum)


PROVEN = {
    "interpolated": [79.75, 70.25, 66.25, 36, 128.75, 123.75, 115, 46.5],
    "ranked": [79.75, 69.25, 66, 36, 128.5, 122.5, 115, 45.75],
}


@data.needs_benchmarks
@pytest.mark.parametrize("maximum", PROVEN)
@pytest.mark.exhaustive
def test_the_default_finds_the_proven_optima_of_sakawas_shops(maximum):
    names = [f"S{size}.{number}" for size in (6, 10) for number in range(1, 5)]
    problems = [JobShop(data.benchmark(name), maximum=maximum) for name in names]
    values = [fz.solve(problem, evaluations=600_000, seed=1).value for problem in problems]
    assert values == PROVEN[maximum]


@dataclass(frozen=True)
class Worst:
    def index(self, times):
        return times[..., 3]


@dataclass(frozen=True)
class Quadratic:
    def index(self, times):
        return np.sqrt((times**2).mean(-1))


@pytest.mark.parametrize("ranking", [Worst(), Quadratic()])
@pytest.mark.parametrize("maximum", PROVEN)
def test_a_plain_numpy_ranking_steers_the_tabu_search(ranking, maximum):
    problem = JobShop(fz.load(data.SAMPLES / "oviedo.txt"), ranking=ranking, maximum=maximum)
    starts = problem.encoding.random(4, np.random.default_rng(0))
    search = fz.part("local-search", "tabu", patience=300)
    found = search.improve(problem, problem.build(starts), fz.Effort(np.arange(4)))
    everything = problem.encoding.random(20_000, np.random.default_rng(1))
    best = problem.evaluate(everything).min()
    assert problem.evaluate(problem.encoding.encode(found.solutions)).min() <= best
    assert problem.evaluate(starts).min() > best
