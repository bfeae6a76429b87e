import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.exhaustive
CALLER = """
from callee import step
from fzframework.kernels import kernel

@kernel
def run():
    return step()

print(run(), sum(run.stats.cache_hits.values()))
"""


def write_callee(folder, value):
    text = f"from fzframework.kernels import inline\n@inline\ndef step():\n    return {value}\n"
    (folder / "callee.py").write_text(text)


def run_python(folder, *arguments):
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    return subprocess.check_output(
        [sys.executable, *arguments], cwd=folder, env=environment, text=True
    ).split()


def test_the_cache_holds_until_a_callee_in_another_file_changes(tmp_path):
    (tmp_path / "caller.py").write_text(CALLER)
    write_callee(tmp_path, 1)
    assert run_python(tmp_path, "caller.py") == ["1", "0"]
    assert run_python(tmp_path, "caller.py") == ["1", "1"]
    write_callee(tmp_path, 2)
    assert run_python(tmp_path, "caller.py") == ["2", "0"]


def test_a_kernel_that_cannot_be_cached_still_runs(tmp_path):
    write_callee(tmp_path, 3)
    assert run_python(tmp_path, "-c", CALLER) == ["3", "0"]


def test_a_second_run_compiles_nothing():
    command = [sys.executable, "-m", "fzframework", "solve", "ta01", "--evaluations", "30000"]
    runs = [subprocess.run(command, capture_output=True, text=True, check=True) for _ in range(2)]
    assert "Compiling" not in runs[1].stderr


def test_compiling_is_announced_once_and_truthfully(tmp_path):
    def notices(*arguments):
        command = [sys.executable, *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
        return done.stderr.splitlines()

    write_callee(tmp_path, 1)
    (tmp_path / "caller.py").write_text(CALLER + CALLER.replace("run", "again"))
    [first] = notices("caller.py")
    assert "Later runs reuse them" in first
    assert notices("caller.py") == []
    [uncached] = notices("-c", CALLER)
    assert "cannot be cached" in uncached


def test_a_terminal_shows_which_kernel_is_compiling(tmp_path):
    write_callee(tmp_path, 1)
    screen, terminal = os.openpty()
    environment = os.environ | {"TERM": "xterm", "TTY_COMPATIBLE": "1", "TTY_INTERACTIVE": "1"}
    subprocess.check_call(
        [sys.executable, "-c", CALLER], cwd=tmp_path, stderr=terminal, env=environment
    )
    assert b"compiling __main__.run" in os.read(screen, 2**16)
