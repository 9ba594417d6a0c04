"""A set of rules and measures, sorted by how each is enforced."""

from functools import lru_cache

from configurator.formula.nodes import Node
from configurator.solver.algebra import Group
from configurator.solver.forms import Form, Measure, Row


class Plan:
    def __init__(self, slots: tuple[str, ...], forms: tuple[Form, ...], measures: tuple[Measure, ...]) -> None:
        self.slots = slots
        self.forms = forms
        self.measures = measures
        self.tables: dict[Group, list[Node]] = {}
        for form in forms:
            for table in form.tables:
                self.tables.setdefault(table.slots, []).append(table)

        # The measures come first, then the other rows that must hold, then each clause of alternatives.
        clauses = [clause for form in forms for clause in form.clauses]
        self.rows: list[Row] = [m.row for m in measures] + [clause[0] for clause in clauses if len(clause) == 1]
        self.binding = len(self.rows)
        self.alternatives: list[slice] = []
        for clause in clauses:
            if len(clause) > 1:
                self.alternatives.append(slice(len(self.rows), len(self.rows) + len(clause)))
                self.rows += clause

        self.terms: dict[Group, list[tuple[int, Node]]] = {}
        for index, row in enumerate(self.rows):
            for group, term in row.terms.items():
                self.terms.setdefault(group, []).append((index, term))
        linked = {tuple(s for s in slots if s in group) for group in [*self.tables, *self.terms] if len(group) == 2}
        self.pairs = [(a, b) for index, a in enumerate(slots) for b in slots[index + 1 :] if (a, b) in linked]
        self.wide = [form for form in forms if len(form.holds.slots) > 2]

    def is_measured(self, pair: tuple[str, str]) -> bool:
        return bool(self.measures) and Group(pair) in self.measures[0].row.terms


plan_of = lru_cache(maxsize=4096)(Plan)
