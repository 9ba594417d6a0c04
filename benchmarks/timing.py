"""Timing, and how a ratio is printed."""

import statistics
import time


def timed(work, repeats=1):
    """The least time of several runs, in seconds, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def spread(ratios):
    return f"median {statistics.median(ratios):.1f} ×, from {min(ratios):.1f} to {max(ratios):.1f}"


def row(what, figure, target):
    print(f"| {what} | {figure} | {target} |", flush=True)
