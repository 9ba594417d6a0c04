from itertools import combinations

import pytest

from tests.catalog.rows import by_id, read

WHEELS = read("wheels")
USABLE_WIDTH = {"A45": 37, "A55": 45, "A65": 53, "A75": 59, "A100": 80, "A120": 100}

# Series 2 shaft ends, d7 x l12, of the narrow and of the wide wheel.
SHAFT_ENDS = {
    315: {"S": (70, 105), "B": (80, 120)},
    400: {"S": (80, 120), "B": (90, 132)},
    500: {"S": (90, 132), "B": (100, 152)},
    630: {"S": (100, 152), "B": (110, 152)},
    710: {"S": (110, 152), "B": (130, 172)},
    800: {"S": (120, 172), "B": (140, 202)},
    900: {"S": (130, 172), "B": (160, 202)},
    1000: {"S": (140, 202), "B": (180, 252)},
}


def test_ids_follow_the_makers_code():
    assert [row.id for row in WHEELS] == [f"{row.shape}{row.flange}K-{row.d1:.0f}-{row.rail}" for row in WHEELS]


def test_characteristic_force_follows_din_15070_to_the_printed_kilonewton():
    for row in WHEELS:
        assert round(5.6 * row.d1 * USABLE_WIDTH[row.rail], -3) == row.R0, row.id


def test_lives_on_the_same_bearing_imply_the_same_load_rating():
    """Life goes with load to the power of -10/3, which ties the two charts to the table of dimensions."""
    pairs = [(a, b) for a, b in combinations(WHEELS, 2) if a.bearing == b.bearing]
    assert len(pairs) > 40
    for a, b in pairs:
        assert a.R0 * a.L_kenn**0.3 == pytest.approx(b.R0 * b.L_kenn**0.3, rel=0.015), (a.id, b.id)


def test_wide_wheels_from_400_also_come_without_flanges_lighter_and_otherwise_the_same():
    rows = by_id(WHEELS)
    plain = [row for row in WHEELS if row.flange == "G"]
    flanged = [row for row in WHEELS if (row.shape, row.flange) == ("B", "H") and row.d1 >= 400]
    assert {row.id.replace("BGK", "BHK") for row in plain} == {row.id for row in flanged}
    for row in plain:
        twin = rows[row.id.replace("BGK", "BHK")]
        assert (row.R0, row.L_kenn, row.b1, row.bearing) == (twin.R0, twin.L_kenn, twin.b1, twin.bearing)
        assert 0.9 < row.mass_driven / twin.mass_driven < 1
        assert 0.9 < row.mass_idle / twin.mass_idle < 1


def test_masses_grow_with_the_diameter_and_with_a_driven_shaft():
    assert all(1 < row.mass_driven / row.mass_idle < 1.06 for row in WHEELS)
    for a, b in combinations(WHEELS, 2):
        if (a.shape, a.flange) == (b.shape, b.flange):
            assert (a.d1 < b.d1, a.d1 == b.d1) == (a.mass_idle < b.mass_idle, a.mass_idle == b.mass_idle)


def test_the_tread_is_wider_than_the_rails_head():
    assert all(row.b1 >= int(row.rail[1:]) + 10 for row in WHEELS)


def test_shaft_ends_are_restored_from_the_merged_cells():
    assert [(row.d7, row.l12) for row in WHEELS] == [SHAFT_ENDS[row.d1][row.shape] for row in WHEELS]


def test_the_wheel_of_the_makers_example():
    row = by_id(WHEELS)["BHK-400-A75"]
    assert (row.R0, row.L_kenn) == (132000, 152000)
