"""The published comparisons: their pages, their verdicts, and each script without its data."""

import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import ttest_1samp

from tests.support.data import BENCHMARKS, ROOT, needs_benchmarks

sys.path.append(str(ROOT / "examples" / "comparisons"))
from runner import Claim, agrees, ahead_of_quoted, pages, running
from runner.verdicts import Means

SCRIPTS = [script for paper in pages.PAPERS for script in pages.scripts_of(paper)]
each_script = pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.stem)


def test_the_pages_are_those_of_the_stored_runs():
    assert set(SCRIPTS) == {path for paper in pages.PAPERS for path in paper.glob("*.py")}
    for path, text in pages.pages().items():
        assert path.read_text("utf-8") == text, "run python examples/comparisons/run.py pages"


@pytest.mark.parametrize(
    ("seeds", "low", "high", "verdict"),
    [
        (5, 0, 6, "reproduced"),
        (5, 2, 6, "undecided"),
        (5, 5, 9, "not reproduced"),
        (1, -99, 99, "undecided"),
        (0, 0, 6, "not run"),
    ],
)
def test_a_verdict_needs_students_whole_interval(seeds, low, high, verdict):
    experiment = replace(pages.experiment_of(SCRIPTS[0]), shops=["shop"], methods=["A"])
    rows = [{"shop": "shop", "method": "A", "seed": k, "makespan": k + 1} for k in range(seeds)]
    found, interval = Claim("", lambda means: means("A"), low, high).judged(Means(experiment, rows))
    assert found == verdict
    if seeds == 5:
        assert interval[1:] == pytest.approx(ttest_1samp(np.arange(1, 6), 0).confidence_interval())


def test_a_claim_on_some_shops_meets_only_their_runs_and_their_published_figures():
    published = {"makespan": {"small": {"A": 10}, "large": {"A": 100, "rival": 125}}}
    experiment = replace(
        pages.experiment_of(SCRIPTS[0]),
        shops=["small", "large", "huge"],
        methods=["A"],
        published=published,
    )
    rows = [
        {"shop": shop, "method": "A", "seed": k, "makespan": mean + k - 2}
        for shop, mean in (("small", 20), ("large", 100))
        for k in range(5)
    ]
    means, claim = Means(experiment, rows), ahead_of_quoted("A", "rival")
    verdict, (value, *ends) = claim.among("large", "Large").judged(means)
    expected = ttest_1samp(np.arange(98, 103) / 1.25 - 100, 0).confidence_interval()
    assert (verdict, value, ends) == ("reproduced", pytest.approx(-20), pytest.approx(expected))
    assert claim.among("huge", "Huge").judged(means) == ("not run", None)
    assert agrees("A").judged(means)[1][0] == pytest.approx(50)


@pytest.mark.comparisons
@needs_benchmarks
def test_one_command_repeats_a_paper_and_goes_on_where_it_was(tmp_path, monkeypatch):
    monkeypatch.setenv("FZ_DATA", str(BENCHMARKS))
    command = [sys.executable, pages.HERE / "run.py", "gonzalez_2009", "--full", "--shops", "1"]

    def runs_after(seeds):
        options = ["--folder", tmp_path, "--seeds", str(seeds)]
        done = subprocess.run(command + options, capture_output=True, text=True)
        assert f"here 1 of 12 shops × {seeds} seed" in done.stdout, done.stderr
        return running.read(tmp_path / "gonzalez_2009" / "local_search.csv")

    first, both = runs_after(1), runs_after(2)
    assert [row for row in both if row["seed"] == 0] == first  # With their very seconds.
    stored = running.read(pages.HERE / "gonzalez_2009" / "local_search.csv")
    untimed = [
        row | {"seconds": 0} for row in stored if row["shop"] == "FT10_F" and row["seed"] < 2
    ]
    assert [row | {"seconds": 0} for row in both] == untimed


@pytest.mark.comparisons
@each_script
def test_with_no_data_and_no_network_it_runs_on_a_stand_in(script, tmp_path):
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, os.environ["FZ_OFFLINE"]) == (0, "1"), done.stderr
    assert ("stand-in" in done.stdout, "reproduced" in done.stdout) == (True, False)
    assert "nan" not in done.stdout.split()


@pytest.mark.comparisons
@needs_benchmarks
@each_script
def test_the_quickest_stored_run_repeats(script, monkeypatch):
    monkeypatch.setenv("FZ_DATA", str(BENCHMARKS))
    experiment, rows = pages.experiment_of(script), running.read(script.with_suffix(".csv"))
    stored = min(rows, key=lambda row: row.get("seconds", 0))
    again = running.trial_of(experiment, rows, *running.key_of(stored)).row(experiment)
    assert again | {"seconds": 0} == stored | {"seconds": 0}
