"""A conflict as a chain of reasons: what each rule leaves, until nothing is left for the last."""

from collections.abc import Iterator, Sequence

import numpy as np

from configurator.analysis.wording import (
    claim,
    column_title,
    listed,
    parts_in_words,
    sentence,
    shortfall_in_words,
    title_of,
    value_of,
)
from configurator.formula.figures import lower_first, with_unit
from configurator.formula.syntax import Name, names
from configurator.knowledge.parts import Rows
from configurator.knowledge.problem import Choice, Problem
from configurator.knowledge.structure import Rule
from configurator.solver.search import Search

_MOST_FACTS = 2
_MOST_PARTS_NAMED = 3


def ending(problem: Problem, rule: Rule, miss: Choice) -> str:
    """The numbers of a rule at its nearest miss."""
    slots = [slot for slot in problem.domains if slot in rule.slots]
    if len(slots) > _MOST_PARTS_NAMED and rule.about.slot in slots:
        slots = [rule.about.slot]
    free = any(len(problem.domains[slot]) > 1 for slot in rule.slots)
    parts = f"with {parts_in_words(problem, miss, slots)}, " if slots else ""
    return f"{'at best, ' if free else ''}{parts}{shortfall_in_words(problem, rule, problem.values(miss))}"


def failure(problem: Problem, rule: Rule, miss: Choice) -> str:
    about = rule.line or lower_first(rule.about.title)
    return f"{rule.name}{'' if about == rule.name else f' ({about})'} cannot be met: {ending(problem, rule, miss)}"


def in_order_of_telling(rules: Sequence[Rule], pinned: frozenset[str]) -> list[Rule]:
    """From the pinned parts outwards, ending on the rule that ties the most open slots together."""
    return sorted(rules, key=lambda rule: (max(len(rule.slots - pinned), 1), rule.slots.isdisjoint(pinned)))


def chain(search: Search, rules: Sequence[Rule], miss: Choice) -> str:
    """`miss` meets all the rules but the last, and comes nearest to that."""
    problem = search.problem
    left = dict(problem.domains)
    sentences, pending = [], []
    for count, rule in enumerate(rules[:-1], 1):
        pending.append(rule)
        later = rules[count:]
        facts: list[str] = []
        for slot, rows in left.items():
            if len(rows) > 1 and any(slot in r.slots for r in pending) and any(slot in r.slots for r in later):
                left[slot] = np.array(sorted(search.supported(slot, rules[:count])), dtype=np.intp)
                facts += _narrowing(problem, slot, rows, left[slot], later, miss)
        if facts:
            reasons = list(dict.fromkeys(reason for step in pending for reason in _reasons(problem, step, miss)))
            because = f", as {listed(reasons[:_MOST_FACTS])}" if reasons else ""
            claims = listed([claim(step) for step in pending])
            sentences.append(sentence(f"{claims} only with {listed(facts)}{because}"))
            pending = []
    where = f"where {listed([claim(step) for step in pending])}, " if pending else ""
    sentences.append(sentence(f"{'so ' if sentences else ''}{where}{failure(problem, rules[-1], miss)}"))
    return " ".join(sentences)


def _narrowing(
    problem: Problem, slot: str, before: Rows, after: Rows, later: Sequence[Rule], miss: Choice
) -> list[str]:
    """What is left of a slot, in the figures that later rules read. A limit that the miss stands on is the cause."""
    if len(after) == len(before):
        return []
    parts = problem.parts[slot]
    binding = []
    for column, about in parts.family.columns.items():
        name = f"{slot}.{column}"
        if about.kind != "number" or not any(name in rule.reads for rule in later):
            continue
        old, new, missed = parts.columns[column][before], parts.columns[column][after], parts.value(miss[slot], column)
        for word, limit, moved in (
            ("least", new.min(), new.min() > old.min()),
            ("most", new.max(), new.max() < old.max()),
        ):
            if moved and missed == limit:
                bound = "" if new.min() == new.max() else f"at {word} "
                binding.append(
                    f"whose {column_title(problem, slot, column)} is {bound}{with_unit(float(limit), about.unit)}"
                )
    title = lower_first(problem.book.slots[slot].title)
    if binding:
        return [f"{'an' if title[0] in 'aeiou' else 'a'} {title} {listed(list(dict.fromkeys(binding))[:_MOST_FACTS])}"]
    if len(after) <= _MOST_PARTS_NAMED:
        return [f"{title} {listed([parts.ids[row] for row in after], 'or')}"]
    return [f"{len(after)} of the {len(before)} choices of {title}"]


def _reasons(problem: Problem, rule: Rule, miss: Choice) -> Iterator[str]:
    """The fixed figures behind a rule: those of pinned parts, and a limit that no part changes."""
    values = problem.values(miss)
    pinned = [
        name for name in sorted(rule.reads) if name.partition(".")[0] in problem.spec.use and _is_uniform(problem, name)
    ]
    fixed = [
        side.name
        for link in rule.comparisons
        for side, node in zip(link.written, (link.left, link.right), strict=True)
        if isinstance(side, Name) and names(side) and not node.slots
    ]
    for name in [*(pinned if len(pinned) <= _MOST_FACTS else []), *fixed]:
        yield f"the {title_of(problem, name)} is {value_of(problem, name, values)}"


def _is_uniform(problem: Problem, name: str) -> bool:
    slot, _, column = name.partition(".")
    cells = problem.parts[slot].columns[column][problem.domains[slot]]
    return not problem.book.columns(slot)[column].flag and bool((cells == cells[0]).all())
