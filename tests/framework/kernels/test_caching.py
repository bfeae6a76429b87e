import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.exhaustive
CALLER = """
import callee
from fzframework.kernels import kernel
from settings import FACTOR

@kernel
def run():
    return FACTOR * callee.step()

print(run(), sum(run.stats.cache_hits.values()))
"""
CALLEE = "from fzframework.kernels import inline\n@inline\ndef step():\n    return {}\n"


@pytest.fixture
def run(tmp_path):
    def run(*before, **variables):
        environment = (
            os.environ | {"PYTHONDONTWRITEBYTECODE": "1", "NUMBA_CACHE_DIR": ""} | variables
        )
        command = [*before, sys.executable, "caller.py"]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        return done.stdout.strip() or done.stderr

    for name, text in (
        ("caller", CALLER),
        ("callee", CALLEE.format(1)),
        ("settings", "FACTOR = 2"),
    ):
        (tmp_path / f"{name}.py").write_text(text)
    assert run() == "2 0"
    return run


def test_a_changed_constant_or_callee_of_another_module_is_noticed(tmp_path, run):
    (tmp_path / "settings.py").write_text("FACTOR = 3")
    assert run() == "3 0"
    (tmp_path / "callee.py").write_text(CALLEE.format(5))
    assert run() == "15 0"


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
def test_an_empty_cache_file_is_replaced(tmp_path, run, pattern):
    next(tmp_path.rglob(pattern)).write_bytes(b"")
    assert [run(), run()] == ["2 0", "2 1"]


def test_a_read_only_cache_is_used(tmp_path, run):
    as_a_user = ["setpriv", "--bounding-set=-dac_override"] * (os.geteuid() == 0)
    (cache := tmp_path / "__pycache__").chmod(0o555)
    assert run(*as_a_user, HOME=str(cache), XDG_CACHE_HOME=str(cache)) == "2 1"


def test_a_numba_with_other_private_names_compiles_anew(tmp_path, run):
    changed = "from numba.core import caching\ncaching.IndexDataCacheFile = lambda **_: object()\n"
    (tmp_path / "settings.py").write_text(changed + "FACTOR = 2")
    assert run() == "2 0"


def test_disabling_the_jit_is_refused_in_words(run):
    assert "NUMBA_DISABLE_JIT is set" in run(NUMBA_DISABLE_JIT="1")
