"""Steps, table ends and the other places where a formula changes its course."""

import pytest

from tests.rules.worked import MOTOR, checked, checks


def test_too_much_torque_fails_no_radial_rule_that_only_follows_from_it():
    # T_A = 2 × 200 × 9550 / 30.916 = 123 560 Nm. Eq. (10) as printed would give (27 000 - 123 560) / 2 + 41 000 < 0.
    found = checks(motor=MOTOR | {"power": 400})
    assert found["coupling-torque"].verdict == "fail"
    assert (found["coupling-radial"].verdict, found["coupling-radial"].right) == ("pass", 41_000)


def test_too_much_torque_does_not_hide_a_radial_overload():
    found = checks(motor=MOTOR | {"power": 400}, given={"F_R": 41_001})
    assert (found["coupling-torque"].verdict, found["coupling-radial"].verdict) == ("fail", "fail")


def test_spare_radial_capacity_never_raises_the_torque():
    assert checks(given={"F_R": 1, "T_A": 27_001})["coupling-torque"].verdict == "fail"


def test_one_drum_needs_no_gaps():
    assert not {"drum-gap", "coupling-gap"} & checks(drums=1).keys()


def test_drums_that_touch_fail_even_where_the_decimals_do_not_add_up_in_binary():
    # 320 + 2 × 60.08 is a hair under 440.16 in floating point.
    gearbox = {"ratio": 46.902, "outputs": 2, "T_out": 22, "load_class": 6, "L": 440.16, "mass": 820, "shaft": 110}
    assert checks(flange_height=60.08, gearbox=gearbox)["drum-gap"].verdict == "fail"


@pytest.mark.parametrize(
    ("changes", "name", "value"),
    [
        # Sumitomo's note 3: 35.5 at a safety factor of 5, and its formula's (26.5 + 9) / 1.25 just above.
        ({"given": {"nu": 5}}, "E_min", 35.5),
        ({"given": {"nu": 5.0001}}, "E_min", 28.4),
        ({"rope_standard": "FEM", "duty_class": "1Bm"}, "E_min", 14),
        ({"rope_standard": "FEM", "duty_class": "M5"}, "nu_min", 5),
        ({"rope_standard": "FEM", "duty_class": "3m"}, "nu_min", 5.6),
        # The ratings are 37, 50 and 74 kW at 750, 1000 and 1500 r/min.
        ({"motor": MOTOR | {"speed": 600}}, "P_gear", 29.6),
        ({"motor": MOTOR | {"speed": 875}}, "P_gear", 43.5),
        ({"motor": MOTOR | {"speed": 1750}}, "P_gear", 74),
        # 58 860 / (4 × 0.88)
        ({"reeving": 4, "sheave_bearing": "slide"}, "pull", 16_721.6),
        # 58 860 × 0.66; 2 × 37 × 0.66 × 9550 / 30.916
        ({"given": {"load_share": 0.66}}, "S_Tr", 38_847.6),
        ({"given": {"load_share": 0.66}}, "T_A", 15_087),
        # 1.5 × 9417.6 / 46.902
        ({}, "T_brake", 301.19),
        # The best row that both materials reach.
        ({"rail_strength": 590, "wheel_strength": 1000}, "c1", 1),
        ({"rail_strength": 690, "wheel_strength": 739}, "c1", 1),
        ({"rail_strength": 700, "wheel_strength": 850}, "c1", 1.29),
        ({"travel_duty": 63}, "c3", 0.9),
        ({"travel_duty": 64}, "c3", 0.8),
        ({"trolley_speed": 1}, "c2_trolley", 1.17),
        ({"trolley_speed": 300}, "c2_trolley", 0.66),
    ],
)
def test_a_quantity(changes, name, value):
    assert checked(**changes).quantities[name] == pytest.approx(value, rel=1e-4)


def test_the_totals():
    design = checked()
    assert design.mass == pytest.approx(1691.3 + 390 + 610, abs=0.05)
    # 14 × 360 + 16 × 820 + 45 × 74 + 7 × 350.0 + 6 × 87.3 + 15 × 1000
    assert design.cost == pytest.approx(39_464, abs=0.5)
    assert sum(item.mass for item in design.items) == pytest.approx(design.mass)
