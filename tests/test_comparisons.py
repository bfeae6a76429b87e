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
from runner import Claim, pages, running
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
