"""The schedules behind the figures of docs/evidence/benchmarks.md."""

import csv

import pytest

import fzframework as fz
from tests.support import data

pytestmark = data.needs_benchmarks


@pytest.mark.exhaustive
def test_each_stored_schedule_is_feasible_and_has_its_makespan():
    rows = list(
        csv.DictReader((data.ROOT / "benchmarks" / "schedules.csv").read_text().splitlines())
    )
    assert len(rows) > 150
    for row in rows:
        problem = fz.problem_for(data.benchmark(row["instance"]), maximum=row["maximum"])
        schedule = problem.schedule([int(gene) for gene in row["chromosome"].split()])
        assert schedule.expected_makespan == pytest.approx(float(row["makespan"])), row["instance"]
