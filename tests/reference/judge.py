"""Hold the product's answers against exhaustive search."""

import numpy as np
import pytest

from tests.reference import oracle


def assert_designs(result, truth, expected):
    assert [design.parts for design in result.designs] == [truth.parts(design) for design in expected]
    assert result.status == ("optimal" if expected else "infeasible")
    for design, at in zip(result.designs, expected, strict=True):
        assert (design.mass, design.cost) == pytest.approx((truth.totals["mass"][at], truth.totals["cost"][at]))


def assert_optimal(result, truth):
    assert_designs(result, truth, [best] if (best := truth.best()) else [])


def assert_worked_alike(design, truth):
    """Every quantity, verdict and utilisation."""
    at = truth.design(design.parts)
    for name in design.quantities.keys() & oracle.QUANTITIES.keys():
        assert design.quantities[name] == pytest.approx(truth.spread(truth.value(name))[at], rel=1e-9), name
    checks = {check.rule: check for check in design.checks}
    for rule, verdict in truth.verdicts.items():
        holds = truth.spread(verdict.holds)[at]
        used = None if verdict.utilisation is None else truth.spread(verdict.utilisation)[at]
        if used == 0 and rule in ("gearbox-load", "gearbox-radial"):  # the maker gives no such rating
            assert rule not in checks
            continue
        assert checks[rule].verdict == ("ignored" if rule not in truth.rules else "pass" if holds else "fail"), rule
        if used is not None:
            assert checks[rule].utilisation == pytest.approx(used), rule
    judged = {rule for rule, check in checks.items() if check.verdict in ("pass", "fail")}
    assert judged - {"rope-fem", "coupling-combined"} <= truth.verdicts.keys()


def assert_blockers(rules, each_alone, truth, among=True):
    """All the rules that block alone if there are any; or else a set that blocks, and none of which can be spared."""
    if alone := {rule for rule in truth.rules if truth.blocks([rule], among)}:
        assert (set(rules), each_alone) == (alone, len(alone) > 1)
        return
    assert not each_alone
    assert set(rules) <= set(truth.rules)
    assert truth.blocks(rules, among)
    for spared in rules:
        assert not truth.blocks(set(rules) - {spared}, among), spared


def assert_conflict(conflict, truth):
    assert conflict.minimal
    assert_blockers(conflict.rules, conflict.each_alone, truth)
    assert sorted(miss.rule for miss in conflict.misses) == sorted(conflict.rules)
    for miss in conflict.misses:
        _assert_nearest(miss, [] if conflict.each_alone else set(conflict.rules) - {miss.rule}, truth)


def _assert_nearest(miss, others, truth):
    verdict = truth.verdicts[miss.rule]
    shown = truth.having(miss.parts) & truth.meeting(others)
    assert miss.verdict == "fail"
    assert shown.any(), f"{miss.rule} is shown on parts that cannot meet the other rules"
    assert not (shown & verdict.holds).any()
    if verdict.utilisation is not None:
        used = truth.spread(verdict.utilisation)
        assert np.isclose(used[shown], miss.utilisation).any(), miss.rule
        # A rule that blocks alone may be shown on the nearest design that is otherwise sound.
        pools = [truth.meeting(others), *[truth.meeting(set(truth.rules) - {miss.rule})] * (not others)]
        assert any(np.isclose(used[pool].min(), miss.utilisation) for pool in pools if pool.any()), miss.rule


def assert_options(options, truth, slot):
    assert [option.id for option in options] == truth.ids[slot]
    total = truth.totals[truth.objectives[0]]
    for option in options:
        among = truth.having({slot: option.id})
        if best := truth.best(among):
            assert (option.best, option.blocked_by) == (pytest.approx(total[best]), []), option.id
            assert option.extra == pytest.approx(total[best] - total[truth.best()], abs=1e-6 * total[best])
        else:
            assert option.best is None, option.id
            assert_blockers(option.blocked_by, option.each_alone, truth, among)
