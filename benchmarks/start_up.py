"""Whole processes, against one that only imports CP-SAT."""

import compileall
import subprocess
import sys
from pathlib import Path

from benchmarks.timing import row, timed

_ROOT = Path(__file__).parent.parent


def whole_processes():
    compileall.compile_dir(_ROOT / "configurator", quiet=1)  # as installing it does

    def seconds(*arguments):
        return timed(lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True), 9)[0]

    bare = seconds("-c", "from ortools.sat.python import cp_model")
    solve = seconds("-m", "configurator", "solve", _ROOT / "examples" / "garbage-crane.toml")
    row("`configurator solve` as a process", f"{solve / bare:.2f} × ({solve:.2f} s)", "at most 2 ×")
    row("`configurator --help`", f"{seconds('-m', 'configurator', '--help') / bare:.2f} ×", "at most 0.5 ×")
