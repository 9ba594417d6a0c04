"""The answers to the product's questions, found by looking at every combination of parts."""

from fnmatch import fnmatchcase
from functools import reduce
from itertools import combinations

import numpy as np

from tests.reference import conditions, oracle
from tests.reference.oracle import FAMILY, SLOTS, Verdict


class Exhaustive:
    """Every array has an axis for each slot in `ids`. A design is a tuple of positions along these axes."""

    def __init__(self, spec, catalogue):
        self.spec = spec
        pins = spec.get("use", {})
        sized = SLOTS if "span" in spec and "bridge_mass" in spec else SLOTS[:-1]
        self.selected = [slot for slot in SLOTS if slot in spec.get("select", sized)]
        rows = {s: _matching(catalogue[FAMILY[s]], pins.get(s, "*")) for s in SLOTS if s in self.selected or s in pins}
        self.ids = {slot: [catalogue[FAMILY[slot]][row]["id"] for row in rows[slot]] for slot in rows}
        self.shape = tuple(map(len, rows.values()))
        self.model = oracle.Model(spec, catalogue, dict(zip(rows, np.ix_(*rows.values()), strict=True)))
        self.totals = {"mass": self.spread(self.value("mass")), "cost": self.spread(self.value("cost"))}
        self.objectives = sorted(self.totals, key=lambda name: name != self.model("minimize"))
        self.verdicts = {name: found for name, found in self.model.verdicts().items() if self._in_force(name, found)}
        for number, line in enumerate(spec.get("require", []), 1):
            self.verdicts[f"require-{number}"] = self.condition(line)
        self.rules = [name for name in self.verdicts if name not in spec.get("ignore", [])]
        self.feasible = self.meeting(self.rules)

    def _in_force(self, rule, verdict):
        return any(slot in verdict.slots or rule.startswith(slot.replace("_", "-")) for slot in self.selected)

    def value(self, name):
        if name in ("mass", "cost"):
            return sum(map(self.model.mass_of if name == "mass" else self.model.cost_of, self.selected))
        return self.model(name)

    def evaluate(self, formula):
        return conditions.evaluate(formula, self.value)

    def condition(self, line):
        truth, slots = self.model.traced(lambda _: self.evaluate(line))
        return Verdict(truth == 1, slots)

    def spread(self, values):
        return np.broadcast_to(values, self.shape)

    def meeting(self, rules):
        """Where all these rules hold."""
        each = sorted((self.verdicts[rule].holds for rule in rules), key=np.size)
        return self.spread(reduce(np.logical_and, each, True))

    def having(self, parts):
        """Where these slots hold these parts."""
        where = np.zeros(self.shape, dtype=bool)
        where[tuple(ids.index(parts[slot]) if slot in parts else slice(None) for slot, ids in self.ids.items())] = True
        return where

    def design(self, parts):
        return tuple(ids.index(parts[slot]) if slot in self.selected else 0 for slot, ids in self.ids.items())

    def parts(self, design):
        return {slot: self.ids[slot][at] for slot, at in zip(self.ids, design, strict=True) if slot in self.selected}

    def best(self, among=True, objectives=None):
        """Least in the objective, then in the other one, then first in the catalogues. None if there is no design."""
        left = self.feasible & among
        if not left.any():
            return None
        for name in objectives or self.objectives:
            left = left & oracle.at_most(self.totals[name], self.totals[name][left].min())
        return np.unravel_index(left.argmax(), self.shape)

    def top(self, count, distinct):
        found, left = [], self.feasible
        while len(found) < count and (design := self.best(left)):
            found.append(design)
            left = left & ~self.having({slot: self.parts(design)[slot] for slot in distinct})
        return found

    def front(self):
        """From the lightest design to the cheapest."""
        found, cheaper = [], True
        while design := self.best(cheaper, ["mass", "cost"]):
            found.append(design)
            cheaper = oracle.below(self.totals["cost"], self.totals["cost"][design])
        return found

    def blocks(self, rules, among=True):
        return not (self.meeting(rules) & among).any()

    def has_conflict_of(self, size):
        breakable = [rule for rule in self.rules if not np.all(self.verdicts[rule].holds)]
        return any(not self.meeting(rules).any() for rules in combinations(breakable, size))


def _matching(rows, pin):
    patterns = [pin] if isinstance(pin, str) else pin
    return [number for number, row in enumerate(rows) if any(fnmatchcase(row["id"], p) for p in patterns)]
