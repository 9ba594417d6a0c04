"""Whole cranes from the built-in catalogues, as an exhaustive search written apart from the product found them."""

import pytest

from configurator import Configurator
from tests.reference import oracle

configurator = Configurator()

# By payload, hoist speed and bridge mass: mass, cost and parts.
LIGHTEST = {
    (6, 30, 11): (2558.6, 38530, "6x36-1960-11 D300 IEC-37kW-4p-50Hz SHC060-46.902 ABC-V-260 SHK-315-A45 SHK-400-A45"),
    (12, 50, 14): (
        4378.1,
        64439,
        "6x36-1960-16 D410 IEC-110kW-4p-50Hz SHC080-36.966 ABC-V-310 SHK-315-A45 SHK-500-A55",
    ),
    (17, 60, 16.5): (
        7697.0,
        114565,
        "6x36-1960-18 D490 IEC-200kW-4p-50Hz SHC115-38.917 ABC-V-340 SHK-400-A55 SHK-630-A65",
    ),
}


def crane(payload, hoist_speed, bridge_mass):
    common = {"lift_height": 20, "duty_class": "M8", "span": 20}
    return common | {"payload": payload, "hoist_speed": hoist_speed, "bridge_mass": bridge_mass}


@pytest.mark.parametrize("case", LIGHTEST, ids=str)
def test_the_lightest_design(case):
    mass, cost, parts = LIGHTEST[case]
    result = configurator.solve(crane(*case))
    assert (result.status, result.partial) == ("optimal", False)
    assert result.designs[0].mass == pytest.approx(mass, abs=0.05)
    assert result.designs[0].cost == pytest.approx(cost, abs=0.5)
    assert list(result.designs[0].parts.values()) == parts.split()


@pytest.mark.parametrize("case", LIGHTEST, ids=str)
def test_the_oracle_agrees_with_the_reference(case):
    mass, cost, parts = LIGHTEST[case]
    model = oracle.one_design(
        crane(*case), oracle.read_catalogue(), dict(zip(oracle.SLOTS, parts.split(), strict=True))
    )
    assert all(verdict.holds for verdict in model.verdicts().values())
    assert sum(map(model.mass_of, oracle.SLOTS)) == pytest.approx(mass, abs=0.05)
    assert sum(map(model.cost_of, oracle.SLOTS)) == pytest.approx(cost, abs=0.5)


def test_no_gearbox_is_in_the_class_for_30_tonnes():
    result = configurator.solve(crane(30, 40, 23))
    assert (result.status, result.designs, result.conflict.rules) == ("infeasible", [], ["gearbox-load"])
    assert (result.conflict.misses[0].left, result.conflict.misses[0].right) == (30, 24)
