"""Seeded random `require` lines over three to five slots, with limits taken from the values that they reach."""

import random

import numpy as np

_COLUMNS = {
    "rope": ["d", "S_r"],
    "drum": ["D"],
    "motor": ["power", "speed", "mass"],
    "gearbox": ["ratio", "L", "oil"],
    "coupling": ["d4", "mass", "axial"],
    "trolley_wheel": ["d1", "mass_idle"],
}
_QUANTITIES = {
    "E": {"rope", "drum"},
    "n_Tr": {"motor", "gearbox"},
    "speed": {"drum", "motor", "gearbox"},
    "m_Tr": {"rope", "drum", "coupling"},
}


class Formulas:
    def __init__(self, seed, truth):
        self._rng, self._truth = random.Random(seed), truth
        self.slots = self._rng.sample(list(_COLUMNS), self._rng.randint(3, 5))
        self._turn = 0

    def condition(self, depth=2):
        kind = self._rng.choice(["compare"] * 5 + ["and", "or", "or", "not", "if"]) if depth else "compare"
        if kind == "compare":
            return self._comparison(self._rng.randint(2, 3) if depth == 2 else self._rng.randint(1, 2))
        if kind == "not":
            return f"not ({self.condition(depth - 1)})"
        first, second = self.condition(depth - 1), self.condition(depth - 1)
        return f"({first}) if ({self.condition(0)}) else ({second})" if kind == "if" else f"({first}) {kind} ({second})"

    def _comparison(self, depth):
        rng = self._rng
        relation = rng.choice(["<=", ">=", "<=", ">=", "<", ">", "==", "!="])
        left, right = self._number(depth), self._number(depth - 1)
        share = rng.choice([0, 0.02, 0.1, 0.4])
        share = 1 - share if relation[0] == ">" else share
        return rng.choice(
            [
                lambda: f"{left} {relation} {self._reached(left, share)}",
                lambda: f"{left} {relation} {self._reached(f'{left} / {right}', share)} * {right}",
                lambda: f"{left} {relation} {right} + {self._reached(f'{left} - {right}', share)}",
                lambda: f"{left} {relation} {rng.choice([right, 0])}",
            ]
        )()

    def _number(self, depth):
        rng = self._rng
        if not depth:
            return self._leaf()
        kind = rng.choice([*"++--****///", "**", "**", "min", "max", "abs", "if", "sqrt", "log", "neg", "shift"])
        first = self._number(depth - 1)
        if kind in ("abs", "sqrt", "log", "neg"):
            return f"(-{first})" if kind == "neg" else f"{kind}({first})"
        if kind == "shift":
            return f"({first} - {self._reached(first, 0.5):.3g})"
        if kind == "**":
            return f"({first} ** {rng.choice([2, 3, -1, -2, 0.5, 1.5, -0.5, 0, '(coupling.axial / 4)'])})"
        second = self._number(depth - 1)
        if kind == "if":
            return f"({first} if {self._comparison(1)} else {second})"
        return f"{kind}({first}, {second})" if kind in ("min", "max") else f"({first} {kind} {second})"

    def _leaf(self):
        rng = self._rng
        if rng.random() < 0.15 and (wide := [n for n, slots in _QUANTITIES.items() if slots <= set(self.slots)]):
            return rng.choice(wide)
        self._turn += 1
        slot = self.slots[self._turn % len(self.slots)]
        name = f"{slot}.{rng.choice(_COLUMNS[slot])}"
        # Less one part's own value, it is zero for that part, and negative for the smaller ones.
        return f"({name} - {self._reached(name, rng.random())})" if rng.random() < 0.35 else name

    def _reached(self, formula, share):
        values = self._truth.evaluate(formula)
        values = np.sort(values[np.isfinite(values)])
        return float(values[round(share * (len(values) - 1))]) if len(values) else 1.0
