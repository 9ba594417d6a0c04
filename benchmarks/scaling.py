"""Ten and a hundred times the parts. Each size runs in a fresh process, so that its peak memory is its own."""

import multiprocessing
import resource
import statistics
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.scaled import write_catalogs
from benchmarks.specs import SPECS
from benchmarks.timing import row, spread, timed
from configurator import Configurator

_PLAIN_SPECS = 3  # baseline (a) takes up to its limit on each
_PLAIN_SECONDS = 60


def _solve_all(folder, repeats):
    configurator = Configurator(folder or ())
    configurator.solve(SPECS[0])
    runs = [timed(lambda spec=spec: configurator.solve(spec), repeats) for spec in SPECS]
    return runs, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def _in_a_fresh_process(*arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_solve_all, *arguments).result()


def larger_catalogues():
    usual, _ = _in_a_fresh_process(None, 5)
    with tempfile.TemporaryDirectory() as tenfold, tempfile.TemporaryDirectory() as hundredfold:
        write_catalogs(Path(tenfold), 10)
        write_catalogs(Path(hundredfold), 100)
        runs, memory = _in_a_fresh_process(tenfold, 3)
        ratios = [large[0] / small[0] for large, small in zip(runs, usual, strict=True)]
        row("10 × the parts: time", f"{spread(ratios)}; {_proven(runs)}", "at most 30 ×")
        row("10 ×: peak memory", f"{memory:.0f} MB", "under 500 MB")
        largest, memory = _in_a_fresh_process(hundredfold, 1)
        times = [seconds for seconds, _ in largest]
        spent = f"median {statistics.median(times):.1f} s, at most {max(times):.1f} s"
        row("100 ×: time", f"{spent}; {_proven(largest)}", "under 60 s")
        row("100 ×: peak memory", f"{memory:.0f} MB", "under 2,000 MB")
        _against_plain(Configurator(tenfold), runs)


def _proven(runs):
    return f"{sum(result.status in ('optimal', 'infeasible') for _, result in runs)} of {len(runs)} proven"


def _against_plain(configurator, runs):
    from benchmarks import plain_cp_sat
    from benchmarks.solving import check_agreement, mass_of

    ratios, unfinished = [], 0
    for spec, (ours, result) in zip(SPECS[:_PLAIN_SPECS], runs, strict=False):
        try:
            plain, mass = timed(lambda spec=spec: plain_cp_sat.least_mass(configurator.problem(spec), _PLAIN_SECONDS))
            check_agreement(spec, mass_of(result), mass)
        except TimeoutError:
            plain, unfinished = _PLAIN_SECONDS, unfinished + 1
        ratios.append(plain / ours)
    stopped = f"; (a) was stopped unproven after {_PLAIN_SECONDS} s on {unfinished}" if unfinished else ""
    row(f"10 ×: faster than (a), {len(ratios)} specs", f"at least {min(ratios):.0f} ×{stopped}", "at least 50 ×")
