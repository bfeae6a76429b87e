"""The wheels, in a fresh environment outside the checkout. `make packaging` runs these."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.data import ROOT

pytestmark = pytest.mark.packaging

OURS_AND_THEIRS = "fz solve ta01 --fuzzify zheng --evaluations 2000 --seed 1"
COMPILED = """
import fzframework as fz
from numba.core import event

shop = fz.load("ta01", fuzzify="zheng")
fz.solve(shop, evaluations=2000)
with event.install_recorder("numba:compile") as recorder:
    problem = fz.problem_for(shop, ranking="cautious", objectives=["energy"])
    fz.solve(problem, evaluations=2000, settings={"neighbourhood": "path-swaps"})
functions = {record.data["dispatcher"] for _, record in recorder.buffer}
kernels = [f.py_func for f in functions if f.targetoptions.get("nogil")]
print(*sorted({function.__module__.split(".")[0] for function in kernels}))
"""


@pytest.fixture(scope="module")
def place(tmp_path_factory):
    return tmp_path_factory.mktemp("fresh")


@pytest.fixture(scope="module")
def shell(place):
    """Runs commands in a new environment that has both wheels, from a folder of a user's own."""
    inherited = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    environment = inherited | {"PATH": f"{place / 'env' / 'bin'}:{os.environ['PATH']}"}
    (place / "work").mkdir()
    for name in ("plugins", "problems"):
        (place / "work" / f"{name}.py").write_text("raise RuntimeError('the user has this one')")

    def run(command, folder=place / "work", **variables):
        done = subprocess.run(
            ["bash", "-ec", command],
            cwd=folder,
            env=environment | variables,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout + done.stderr

    run(f"{sys.executable} -m venv {place / 'env'}")
    run(f"pip wheel --no-deps --wheel-dir {place} {ROOT} {ROOT / 'examples' / 'plugin'}")
    run(f"pip install --no-compile {place}/*.whl pytest")
    return run


def test_a_jitted_part_does_not_make_our_kernels_compile_again(shell, place):
    (place / "work" / "compiled.py").write_text(COMPILED)
    shell(f"{OURS_AND_THEIRS} --ranking median")
    assert shell("python compiled.py 2>/dev/null").split() == ["fz_example"]


def test_solve_runs_with_the_plugins_parts_and_credits_them(shell, place):
    parts = "--ranking cautious --set crossover=prefix --set neighbourhood=path-swaps"
    front = "--objective energy --objective robustness --algorithm nsga2 --set surrogate=regression"
    credited = set()
    for options in (f"{parts} --set patience=20", front, "--shop flow", "--variant transport"):
        shell(f"{OURS_AND_THEIRS} {options} --output r.json; fz check ta01 r.json")
        used = json.loads((place / "work" / "r.json").read_text())["run"]["parts"]
        credited |= {
            p["name"] for p in used if (p["package"], p["version"]) == ("fz-example", "1.0.0")
        }
    assert credited == {
        "cautious",
        "prefix",
        "path-swaps",
        "energy",
        "regression",
        "flow",
        "flow-ga",
        "transport",
    }
    assert "prefix" not in shell("fz plugins crossover", FZ_DISABLE="fz-example")


def test_the_plugins_own_tests_pass(shell, place):
    shutil.copytree(ROOT / "examples" / "plugin" / "tests", place / "plugin-tests")
    assert " passed" in shell("pytest", place / "plugin-tests")


def test_the_tutorial_works_word_for_word(shell, place):
    page, folder = (ROOT / "docs/tutorial/plugin.md").read_text(), place / "tutorial"
    steps = re.findall(r"(?:^`([^`\n]+)`:\n\n)?^```\w+\n(.*?)^```", page, re.S | re.M)
    printed = ""
    for name, content in steps:
        if name:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(content)
        else:
            printed += shell(content, folder)
    assert all(text in printed for text in ("2 passed", "reach=3", "  rent ", "by worst-case"))


def test_a_read_only_install_with_no_writable_home_works(shell, place):
    # Without this capability, permissions bind root too.
    as_a_user = "setpriv --bounding-set=-dac_override " * (os.geteuid() == 0)
    (place / "home").mkdir()
    shell(f"cd {place}; find env -name '*.nb[ic]' -delete; chmod -R a-w env home")
    try:
        home = {
            "HOME": str(place / "home"),
            "XDG_CACHE_HOME": str(place / "home"),
            "NUMBA_CACHE_DIR": "",
        }
        shell(f"! {as_a_user} touch $HOME/probe", **home)
        assert "lower bound" in shell(
            f"{as_a_user} {OURS_AND_THEIRS} --ranking cautious --output c.png", **home
        )
    finally:
        shell(f"chmod -R u+w {place}")
    assert list((place / "env").rglob("*.nbi")) == list((place / "home").iterdir()) == []


def test_installing_from_a_git_url_works(shell, place):
    shell("pip uninstall --yes fzframework fz-example")
    url = f"git+{Path(ROOT).as_uri()}"
    shell(f"pip install {url} '{url}#subdirectory=examples/plugin'")
    assert "lower bound" in shell(f"{OURS_AND_THEIRS} --algorithm ga --set crossover=prefix")
