"""Baseline (a): the product's own model, pruned without the objective cap, on CP-SAT's default parameters."""

import math
from unittest.mock import patch

import numpy as np
from ortools.sat.python import cp_model

from configurator.formula.nodes import quietly
from configurator.solver import grid
from configurator.solver.box import NO_CAP
from configurator.solver.clock import Clock
from configurator.solver.model import Model
from configurator.solver.search import Search


def least_mass(problem, seconds=math.inf):
    """None if there is no design; TimeoutError if it has no proof in time."""
    with patch.multiple(grid, LARGEST_TABLE=math.inf, LARGEST_MEASURED_TABLE=math.inf):
        box = Search(problem, Clock()).root
    if box is None:
        return None
    with quietly():
        model = Model(box, np.full(2, NO_CAP))
    while True:
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = seconds
        choice = model.solve(solver)
        if choice == "undecided":
            raise TimeoutError
        if choice == "infeasible":
            return None
        values = problem.values(choice)
        broken = [rule for rule in problem.enforced if values[rule.holds] != 1]
        if not broken:
            return values[problem.structure.totals["mass"]]
        for rule in broken:
            model.forbid(choice, rule.slots)
