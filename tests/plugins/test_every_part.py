"""Every registered part, through every template, shop and encoding that it claims to fit."""

from itertools import product

import pytest

import fzframework as fz
from fzframework.composition import parts, registry
from fzframework.io.earlier_plans import with_plan
from tests.support.strategies import random_shop

TEMPLATES = [
    found
    for found in (getattr(fz, name) for name in fz.__all__)
    if isinstance(found, type) and issubclass(found, fz.Template) and found is not fz.Template
]
SHOPS = [entry.name for entry in registry.entries("problem")]
SLOTS = ["sgs", "sampling", "selection", "crossover", "mutation", "replacement", "local-search"]
SHORT = {"tabu": {"patience": 20}, "annealing": {"steps": 100}}


def instance_of(shop):
    instance = random_shop(7, shop, jobs=7, steps=5, machines=4)
    return fz.part("fuzzifier", "due-by-length").fuzzify(instance)


def settings_with(entry, instance):
    """The settings of a template or a problem that plug a part in."""
    options = SHORT.get(entry.name, {})
    if entry.name == "from-schedule":
        options = {"schedule": fz.solve(instance, evaluations=1).schedule}
    part = fz.part(entry.kind, entry.name, **options)
    if entry.kind == "neighbourhood":
        return {"local_search": fz.part("local-search", "tabu", patience=20, neighbourhood=part)}
    return {entry.kind.replace("-", "_"): part}


def claims_to_fit(part, problem):
    actual = {"shops": problem.shop, "encodings": problem.encoding.name, "aims": problem.aim}
    return all(value in getattr(part, name, [value]) for name, value in actual.items())


def problems(instance, **options):
    """The shop's own encoding and priority keys with every aim, and any other with one."""
    robustness = fz.part("objective", "robustness", samples=8)
    aims = [
        {"objectives": ["makespan", robustness]},
        {},
        {"goals": {"max-tardiness": 5, robustness: None}},
    ]
    for number, encoding in enumerate(fz.problem_for(instance).encodings):
        for aim in aims if number == 0 or encoding.name == "keys" else aims[1:2]:
            yield fz.problem_for(instance, encoding=encoding.name, **aim, **options)


def assert_solves(problem, algorithm, tmp_path, **budget):
    result = fz.solve(problem, algorithm, seed=1, workers=1, **budget)
    result.save(tmp_path / "result.json")
    assert fz.check(problem.instance, tmp_path / "result.json").value == result.value
    return result


@pytest.mark.parametrize(
    "entry",
    [
        entry
        for kind in [*SLOTS, "neighbourhood", "ranking", "surrogate"]
        for entry in registry.entries(kind)
    ],
    ids=lambda entry: f"{entry.kind}-{entry.name}",
)
@pytest.mark.exhaustive
def test_a_part_runs_where_it_fits_and_is_refused_elsewhere(entry):
    """A schedule cannot be made without passing the checker."""
    runs = 0
    for shop, template in product(SHOPS, TEMPLATES):
        instance = instance_of(shop)
        if entry.name == "from-plan":
            instance = with_plan(instance, fz.solve(instance, evaluations=1).schedule)
        settings = settings_with(entry, instance)
        ranking = settings.pop("ranking", "expected")
        if not settings.keys() <= {field.name for field in parts.parameters(template)}:
            continue
        for problem in problems(instance, ranking=ranking):
            if entry.kind == "surrogate" and problem.aim == "single":
                continue
            algorithm = template(population=4, **settings)
            if not claims_to_fit(template, problem):
                with pytest.raises(fz.CompositionError, match="does not fit"):
                    fz.solve(problem, algorithm, generations=3)
            elif claims_to_fit(entry.load(), problem):
                assert fz.solve(problem, algorithm, generations=2, seed=1, workers=1).schedules
                runs += 1
            else:
                with pytest.raises(fz.CompositionError, match=f'"{entry.name}" does not.*These do'):
                    fz.solve(problem, algorithm, generations=3)
    assert runs > 0


@pytest.mark.parametrize("shop", SHOPS)
@pytest.mark.parametrize("entry", registry.entries("algorithm"), ids=lambda entry: entry.name)
@pytest.mark.exhaustive
def test_a_recipe_repeats_by_seed_where_it_fits_and_is_refused_elsewhere(entry, shop, tmp_path):
    objectives = (
        ["makespan", "robustness"]
        if getattr(entry.load(), "aims", 0) == ("front",)
        else ["makespan"]
    )
    if entry.name == "beta-ga":
        objectives = [fz.part("objective", "necessity", threshold=50)]
    problem = fz.problem_for(instance_of(shop), objectives=objectives)
    if not claims_to_fit(entry.load(), problem):
        with pytest.raises(fz.CompositionError, match="These do: "):
            fz.solve(problem, entry.name)
        return
    first = assert_solves(problem, entry.name, tmp_path, evaluations=700)
    again = fz.solve(problem, entry.name, seed=1, workers=2, evaluations=700)
    assert again.schedule.operations == first.schedule.operations


def test_a_recipe_brings_its_own_budget_and_scheme_unless_told_otherwise():
    instance = fz.load("ta01")
    result = fz.solve(instance, "ga", settings={"population": 4})
    assert (result.generations, result.run["problem"]["sgs"]["name"]) == (200, "gt-extended")
    result = fz.solve(fz.problem_for(instance, sgs="gt1"), "ga", generations=2)
    assert (result.generations, result.run["problem"]["sgs"]["name"]) == (2, "gt1")
