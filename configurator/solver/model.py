"""A box as a CP-SAT model: a Boolean for each part and for each pair that carries a term. The only user of OR-Tools."""

from collections.abc import Iterable
from typing import Literal

import numpy as np
from ortools.sat.python import cp_model

from configurator.knowledge.problem import Choice
from configurator.solver.algebra import Group
from configurator.solver.box import Box, Floats

_RESOLUTION = 2.0**30  # whole steps across the room that a row leaves
_EFFORT = 0.3  # in CP-SAT's deterministic seconds, so that Ctrl-C is not kept waiting and results repeat


def tuned_solver(seconds: float) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = 1  # results repeat only with one
    parameters.cp_model_presolve = False  # a pruned model gains nothing, and wrong answers have been reported with it
    parameters.cp_model_probing_level = 0
    parameters.linearization_level = 0
    parameters.symmetry_level = 0
    parameters.catch_sigint_signal = False  # or a later Ctrl-C kills Python outright
    parameters.max_deterministic_time = _EFFORT
    parameters.max_time_in_seconds = min(max(seconds, 0), 1e9)
    return solver


class Model:
    """Minimises the box's first measure. Every number is rounded towards allowing."""

    def __init__(self, box: Box, caps: Floats) -> None:
        self._box = box
        self._model = model = cp_model.CpModel()
        slots = box.plan.slots
        carries_terms = [True] * len(slots) + [Group(pair) in box.plan.terms for pair in box.frame.pairs]
        self._carriers = np.repeat(carries_terms, box.counts)
        self._taken = {entry: model.new_bool_var("") for entry in np.flatnonzero(self._carriers).tolist()}
        parts = box.index[1, : box.counts[: len(slots)].sum()].tolist()
        self._part = {part: self._taken[entry] for entry, part in enumerate(parts)}
        self._parts_of = {slot: parts[box.entries(group)] for group, slot in enumerate(slots)}
        for members in self._parts_of.values():
            model.add_exactly_one([self._part[part] for part in members])
        for group, pair in enumerate(box.frame.pairs, len(slots)):
            self._link(group, pair, carries_terms[group])
        self._add_rows(caps)

    def _link(self, group: int, pair: tuple[str, str], carries_terms: bool) -> None:
        cells = self._box.entries(group)
        sides = self._box.index[1:, cells].tolist()
        for side, slot in enumerate(pair):
            partners: dict[int, list[cp_model.IntVar]] = {part: [] for part in self._parts_of[slot]}
            for entry, part, other in zip(range(cells.start, cells.stop), sides[side], sides[1 - side], strict=True):
                partners[part].append(self._taken[entry] if carries_terms else self._part[other])
            for part, literals in partners.items():
                if carries_terms:
                    self._model.add_exactly_one([~self._part[part], *literals])
                elif len(literals) < len(self._parts_of[pair[1 - side]]):
                    self._model.add_bool_or([~self._part[part], *literals])

    def _add_rows(self, caps: Floats) -> None:
        box = self._box
        excess = box.terms - np.repeat(box.lows, box.counts, axis=1)
        most = np.maximum.reduceat(excess, box.starts, axis=1).sum(axis=1)
        room = box.frame.bounds(caps) - box.lows.sum(axis=1)
        # A row with a term that stands for no value cannot be scaled; the plain formulas still enforce it.
        idle = (most <= room) | (box.lows < -1e100).any(axis=1)
        scale = _RESOLUTION / np.maximum(np.minimum(room, most), 1e-12)
        weights = np.minimum(excess[:, self._carriers] * scale[:, None], 2 * _RESOLUTION).astype(np.int64)
        literals = list(self._taken.values())

        def total(row: int) -> cp_model.LinearExpr:
            return cp_model.LinearExpr.weighted_sum(literals, weights[row].tolist())

        def constrain(row: int) -> cp_model.Constraint:
            return self._model.add_linear_constraint(total(row), -1, int(_RESOLUTION) if room[row] >= 0 else -1)

        for row in np.flatnonzero(~idle[: box.plan.binding]).tolist():
            constrain(row)
        for rows in box.plan.alternatives:
            if not idle[rows].any():
                chosen = {row: self._model.new_bool_var("") for row in range(rows.start, rows.stop)}
                self._model.add_bool_or(list(chosen.values()))
                for row, literal in chosen.items():
                    constrain(row).only_enforce_if(literal)
        self._model.minimize(total(0))

    def forbid(self, choice: Choice, slots: Iterable[str]) -> None:
        """Cut off every design that has the same parts in these slots."""
        rows = self._box.frame.rows
        parts = [part for slot in slots for part in self._parts_of[slot] if rows[part] == choice[slot]]
        self._model.add_bool_or([~self._part[part] for part in parts])

    def solve(self, solver: cp_model.CpSolver) -> Choice | Literal["infeasible", "undecided"]:
        status = solver.solve(self._model)
        if status != cp_model.OPTIMAL:
            return "infeasible" if status == cp_model.INFEASIBLE else "undecided"
        return {
            slot: next(int(self._box.frame.rows[part]) for part in parts if solver.boolean_value(self._part[part]))
            for slot, parts in self._parts_of.items()
        }
