import shutil

import pytest

import fzframework as fz
from tests.support import data

SAMPLE = data.SAMPLES / "settings-format-1.toml"


def test_a_stored_file_of_format_1_runs_and_the_command_line_overrides_it(fz_command):
    summary = fz_command("solve", SAMPLE)[1]
    assert all(words in summary for words in ("total-tardiness", "seed 1", "not used: weight."))
    summary = fz_command(
        "solve", SAMPLE, "--seed", 2, "--goal", "flow-time", "--column", "latest=ignore"
    )[1]
    assert all(words in summary for words in ("flow-time", "seed 2", "not used: latest, weight."))


def test_what_is_written_repeats_the_run_from_another_folder(fz_command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "week").mkdir()
    shutil.copy(data.SAMPLES / "table.csv", "shop.csv")
    options = [
        "--column",
        "due=ignore",
        "--column",
        "latest=ignore",
        "--evaluations",
        9,
        "--unit",
        "h",
    ]
    outputs = ["--output", "plan.json", "--output", "week/week.toml"]
    assert fz_command("solve", "shop.csv", *options, *outputs, "--explain")[0] == 0
    first = fz.Result.load("plan.json").instance
    (tmp_path / "plan.json").unlink()
    monkeypatch.chdir(data.ROOT)
    assert fz_command("solve", tmp_path / "week" / "week.toml")[0] == 0
    again = fz.Result.load(tmp_path / "plan.json").instance
    assert (again, again.calendar.unit, again.has_due_date.any()) == (first, "h", False)
    assert fz_command("check", tmp_path / "week" / "week.toml", tmp_path / "plan.json")[0] == 0


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("objectve = 'makespan'", 'Did you mean "objective"'),
        ("format = 2", "format 2"),
        ("seed = [1, 2]", "seed takes one value"),
        ("seed = ", "not valid TOML"),
        ("seed = 'x'", "seed"),
    ],
)
def test_a_fault_is_named(fz_command, tmp_path, line, message):
    (tmp_path / "week.toml").write_text(f"instance = 'ta01'\n{line}\n")
    status, _, errors = fz_command("solve", tmp_path / "week.toml")
    assert (status, message in errors) == (2, True)
