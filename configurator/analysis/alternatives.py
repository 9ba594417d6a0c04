"""Designs in order of merit, and the front of mass against cost."""

import math
from collections.abc import Iterator, Sequence
from functools import cmp_to_key

from configurator.formula.operations import TOLERANCE
from configurator.knowledge.problem import Choice, Domains
from configurator.solver.box import NO_CAP
from configurator.solver.search import PRECISION, Search


def _totals(search: Search, choice: Choice) -> list[float]:
    values = search.problem.values(choice)
    return [values[measure.node] for measure in search.objectives]


def runners_up(search: Search, best: Choice, distinct: Sequence[str]) -> Iterator[Choice]:
    """Each differs from all before it in one of these slots, by partitioning what is left (Lawler, 1972)."""
    waiting: list[tuple[list[float], Choice, Domains]] = []
    choice, region = best, {slot: search.problem.domains[slot] for slot in distinct}

    def compare(first: tuple[list[float], Choice, Domains], second: tuple[list[float], Choice, Domains]) -> int:
        for a, b in zip([*first[0], *first[1].values()], [*second[0], *second[1].values()], strict=True):
            if not math.isclose(a, b, rel_tol=TOLERANCE):
                return -1 if a < b else 1
        return 0

    while True:
        for slot in distinct:
            same = region[slot] == choice[slot]
            rest, region = region | {slot: region[slot][~same]}, region | {slot: region[slot][same]}
            if len(rest[slot]) and (found := search.best(rest)):
                waiting.append((_totals(search, found), found, rest))
        if not waiting:
            return
        waiting.sort(key=cmp_to_key(compare))
        _, choice, region = waiting.pop(0)
        yield choice


def rest_of_front(search: Search, best: Choice) -> Iterator[Choice]:
    """Each is the best that beats the one before in the other objective (the epsilon-constraint method)."""
    choice: Choice | None = best
    while choice:
        other = _totals(search, choice)[1]
        if choice := search.best(other_at_most=min(other - PRECISION * (abs(other) + 1), NO_CAP)):
            yield choice
