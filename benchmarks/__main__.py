"""Prints the table of docs/performance.md. Name sections to run only those: python -m benchmarks solve start"""

import os
import platform
import sys
from importlib.metadata import version

from benchmarks import pool, scaling, solving, start_up
from benchmarks.timing import row

SECTIONS = {
    "scale": scaling.larger_catalogues,
    "solve": solving.against_baselines,
    "questions": solving.questions,
    "start": start_up.whole_processes,
    "pool": pool.many_specs,
}

if __name__ == "__main__":
    libraries = ", ".join(f"{name} {version(name)}" for name in ("ortools", "numpy"))
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}, {libraries}\n")
    row("what", "measured", "target")
    row("---", "---", "---")
    for name in sys.argv[1:] or SECTIONS:
        SECTIONS[name]()
