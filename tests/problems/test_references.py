import csv
from dataclasses import dataclass

import pytest

import fzframework as fz
from tests.support.data import ROOT, benchmark, needs_benchmarks


def solved(instance, **options):
    return fz.solve(fz.problem_for(instance, **options), "ga", generations=1, seed=0)


def figures(result):
    return {reference["kind"]: reference["value"] for reference in result.run["references"]}


@pytest.mark.parametrize(
    ("fuzzify", "options", "expected"),
    [
        (None, {}, {"lower-bound": 1231, "best-known": 1231}),
        (None, {"ranking": "median"}, {"lower-bound": 1231, "best-known": 1231}),
        ("symmetric", {"maximum": "ranked"}, {"lower-bound": 1231, "best-known": 1231}),
        ("symmetric", {}, {"lower-bound": 1231}),
        ("symmetric", {"ranking": "adamo"}, {}),
        ("zheng", {"maximum": "ranked"}, {}),
        (None, {"objectives": ["flow-time"]}, {}),
    ],
)
def test_a_published_figure_is_given_only_where_it_holds(fuzzify, options, expected):
    assert figures(solved(fz.load("ta01", fuzzify=fuzzify), **options)) == expected


def test_a_shop_is_known_by_its_content_and_not_by_its_name():
    shop = fz.load("ta01")
    assert figures(solved(shop.replace(name="mine")))["best-known"] == 1231
    assert figures(solved(shop.replace(release=shop.release + 1))) == {}
    assert figures(solved(shop.replace(ordered=False))) == {}


def test_the_summary_names_the_source_and_says_at_most(tmp_path):
    (result := solved(fz.load("ta01"))).save(tmp_path / "result.json")
    text, gap = str(fz.Result.load(tmp_path / "result.json")), 100 * (result.value / 1231 - 1)
    assert "1231 (ta01js in ScheduleOpt/benchmarks at 79f0edc)" in text
    assert gap <= float(text.split("at most ")[1].split()[0]) < gap + 0.01
    assert f"this schedule is {gap:.2f} % above it" in text


@dataclass(frozen=True)
class Boastful:
    def names(self):
        return []

    def load(self, name):
        raise fz.InputError(name)

    def references(self, problem):
        return [{"kind": "best-known", "value": 10**6, "source": "hearsay"}]


def test_a_best_known_value_does_not_stop_a_search(monkeypatch):
    monkeypatch.setattr("fzframework.composition.registry._current", None)
    fz.register("source", "boastful", Boastful)
    result = fz.solve(fz.load("ta01", fuzzify="zheng"), "ga", generations=3, seed=0)
    assert (result.generations, result.optimal) == (3, False)
    assert "below it" in str(result)


@needs_benchmarks
@pytest.mark.exhaustive
def test_no_schedule_that_we_keep_is_below_a_published_bound():
    catalogue, bounded = fz.part("source", "catalogue"), 0
    for row in csv.DictReader((ROOT / "benchmarks" / "schedules.csv").read_text().splitlines()):
        problem = fz.problem_for(benchmark(row["instance"]), maximum=row["maximum"])
        for bound in (r for r in catalogue.references(problem) if r["kind"] == "lower-bound"):
            assert bound["value"] <= float(row["makespan"]), row["instance"]
            bounded += 1
    assert bounded > 100
