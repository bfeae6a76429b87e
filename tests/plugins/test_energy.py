import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fzframework as fz
from fzframework.composition import registry
from fzframework.testing.shops import small_shop
from tests.support import twins
from tests.support.data import ROOT
from tests.support.strategies import AnyShop, random_solutions, seeds, shops


def powered(shop, seed=0, least=2):
    rng = np.random.default_rng(seed)
    power = fz.Data("option", rng.integers(least, 9, len(shop.machine)))
    idle = fz.Data("machine", rng.integers(0, 3, shop.n_machines))
    return shop.replace(data={"power": power, "idle_power": idle})


def real_energy(shop, order, options, durations, idle_from):
    crisp = shop.replace(duration=durations[:, None].repeat(4, axis=1), points=1)
    schedule = AnyShop(crisp).schedule(AnyShop(crisp).encoding.from_orders([order], [options]))
    total = (durations * shop.by_option("power"))[options].sum()
    for machine in set(schedule.machine.tolist()):
        own = schedule.machine == machine
        span = schedule.end[own].max() - schedule.start[own].min() * (idle_from != "zero")
        total += shop.data["idle_power"].values[machine] * (span - durations[options][own].sum())
    return total


@given(shops(), seeds, st.sampled_from([0, 2]), st.sampled_from(["zero", "first-start"]))
def test_fuzzy_energy_encloses_what_happens_and_is_tight_if_monotone(shop, seed, least, idle_from):
    shop = powered(shop, seed, least)
    problem = AnyShop(shop, objectives=[fz.part("objective", "energy", idle_from=idle_from)])
    one = random_solutions(problem, seed)
    value, (low, *_, high) = problem.measure(one)[0, 0], shop.duration.T
    mixed = np.where(np.random.default_rng(seed).random(len(low)) < 0.5, low, high)
    real = [real_energy(shop, *one.orders, *one.options, d, idle_from) for d in (low, mixed, high)]
    assert (np.diff(value) >= 0).all()
    assert value[0] - 1e-9 <= min(real) <= max(real) <= value[3] + 1e-9
    if shop.points == 1 or (least and idle_from == "zero"):
        assert value[[0, 3]] == pytest.approx(real[::2])


@given(shops(), seeds)
def test_workloads(shop, seed):
    problem = AnyShop(shop, objectives=["total-workload", "max-workload"])
    one = random_solutions(problem, seed, 2)
    loads = np.zeros((shop.n_machines, 4))
    for option in one.options[1]:
        loads[shop.machine[option]] += twins.duration(shop, option)
    assert np.allclose(problem.measure(one)[1], [loads.sum(axis=0), loads.max(axis=0)])


def test_missing_data_names_the_column():
    with pytest.raises(fz.CompositionError, match="Add a column data:power"):
        fz.problem_for(small_shop(), objectives=["energy"])
    shop = small_shop().replace(data={"power": fz.Data("machine", [1, 2, 3])})
    with pytest.raises(fz.CompositionError, match="data:machine:idle_power"):
        fz.problem_for(shop, objectives=["energy"])


def test_the_default_finds_the_whole_front_of_a_tiny_shop():
    times = np.sort(np.random.default_rng(3).integers(1, 20, (3, 2, 2, 3))).tolist()
    shop = powered(fz.Instance.from_jobs([[dict(enumerate(s)) for s in job] for job in times]))
    for second in ("energy", "total-workload"):
        problem = fz.problem_for(shop, objectives=["makespan", second])
        everything = fz.Solutions(shop, *zip(*twins.all_solutions(shop), strict=True))
        found = fz.solve(problem, evaluations=30_000, seed=1).costs
        assert np.array_equal(found, problem.appraise(everything).unbeaten().costs)


def test_a_result_keeps_its_fuzzy_values_and_they_are_checked(tmp_path):
    shop, path = powered(small_shop("flexible")), tmp_path / "plan.json"
    result = fz.solve(fz.problem_for(shop, objectives=["makespan", "energy"]), evaluations=99)
    values = result.schedule.fuzzy_objectives
    assert values["makespan"] == result.schedule.makespan
    assert fz.expected(fz.widen(values["energy"])) == result.schedule.objectives["energy"]
    result.save(path)
    assert fz.check(shop, path).schedule.fuzzy_objectives == values
    stored = json.loads(path.read_text())
    stored["solutions"][0]["fuzzy_objectives"]["energy"][0] -= 1
    path.write_text(json.dumps(stored))
    with pytest.raises(fz.CheckError, match="energy is given as"):
        fz.check(shop, path)


def test_a_users_energy_keeps_its_name_and_the_built_in_never_judges_it(tmp_path, monkeypatch):
    import runpy

    monkeypatch.setattr(registry, "_current", None)
    shop = powered(small_shop("flexible"))
    fz.register("objective", "energy", runpy.run_path(ROOT / "examples/parts/energy.py")["Energy"])
    problem = fz.problem_for(shop, objectives=["energy", "fzframework:energy"])
    result = fz.solve(problem, evaluations=99, seed=0)
    theirs, ours = result.schedule.objectives.values()
    assert theirs < ours
    result.save(tmp_path / "plan.json")
    monkeypatch.setattr(registry, "_current", None)
    assert fz.check(shop, tmp_path / "plan.json").value == theirs
