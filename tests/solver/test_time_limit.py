"""The clock here counts its own checks, so that time runs out at every place where it can, on any machine."""

import pytest

from configurator.analysis import answers
from configurator.solver.clock import Clock, OutOfTime


class Countdown(Clock):
    def __init__(self, checks, grace=1000):
        super().__init__()
        self.checks, self.grace = checks, grace

    def check(self):
        self.checks -= 1
        if self.checks < 0:
            raise OutOfTime

    def grant(self, share):
        self.checks = self.grace


def test_no_time_gives_no_answer(built_in, crane):
    result = built_in.solve(crane, time_limit=0)
    assert (result.status, result.designs, result.conflict) == ("unknown", [], None)


def test_an_unproven_design_is_sound_and_called_so(built_in, crane):
    results = [answers.solve(built_in.problem(crane), Countdown(checks)) for checks in range(30)]
    assert results[0].status == "feasible"
    assert results[-1].status == "optimal"
    for result in results:
        (design,) = result.designs
        assert built_in.check(crane | {"use": design.parts}).status == "feasible"
        assert design.mass > 2558.5
        assert result.status == "feasible" or design.mass == pytest.approx(2558.6, abs=0.05)


def test_a_list_cut_short_is_not_called_optimal(built_in, crane):
    result = answers.solve(built_in.problem(crane), Countdown(60), top=50)
    assert result.status == "feasible"
    assert 1 <= len(result.designs) < 50


def test_a_conflict_cut_short_says_so_and_still_blocks(built_in, crane):
    spec = crane | {"rope_standard": "FEM", "use": {"gearbox": "SHC060*"}}
    every_rule = {rule.name for rule in built_in.problem(spec).enforced}
    kinds = set()
    for checks in [2, 5, 50, 150, 250, 330, 400, 600, 5000]:
        conflict = answers.solve(built_in.problem(spec), Countdown(checks)).conflict
        assert ("not proven minimal" in conflict.text) != conflict.minimal
        assert built_in.solve(spec | {"ignore": list(every_rule - set(conflict.rules))}).status == "infeasible"
        kinds.add((conflict.minimal, "Time ran out" in conflict.text))
    assert kinds == {(False, True), (True, True), (True, False)}


def test_options_cut_short_block_nothing_that_is_possible(built_in, crane):
    whole = {option.id: option for option in built_in.options(crane, "coupling").options["coupling"]}
    for checks in (0, 5, 20):
        answer = answers.options(built_in.problem(crane), "coupling", Countdown(checks))
        assert answer.status == "unknown"
        for option in answer.options["coupling"]:
            assert option.best is None or option.best >= whole[option.id].best - 1e-6
            assert not option.blocked_by or whole[option.id].best is None
