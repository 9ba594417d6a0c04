"""For each rule, a case that meets it and one that does not: changes to the worked crane, and the rule's two sides."""

import pytest

from tests.rules.worked import MOTOR, checks, configurator

# SHC060-46.902, as if its maker gave a radial load and no class.
RADIAL = {"ratio": 46.902, "outputs": 2, "T_out": 22, "L": 470, "mass": 820, "shaft": 110}

CASES = {
    # 116 000 / 14 715; FEM asks 9 of M8
    "rope-safety": [({}, 7.883, 5), ({"rope_standard": "FEM"}, 7.883, 9)],
    # 116 000 / (14 715 + 9.81 × 0.776 × 20); at 9.4 t the rope alone has 5.03: 116 000 / (23 053.5 + 152.3)
    "rope-safety-hung": [({}, 7.802, 5), ({"payload": 9.4}, 4.9988, 5)],
    "rope-fem": [({"duty_class": "M7"}, 7.883, 7.1), ({}, 7.883, 9)],
    # (26.5 × (1770 / 7.883 + 39.24) / (354 + 39.24) + 9) / 1.25 × 14
    "drum-ratio": [({}, 320, 299.9), ({"drum": "D290"}, 290, 299.9)],
    # 470 - 320 - 2 × 70; touching is not enough
    "drum-gap": [({}, 10, 0), ({"flange_height": 75}, 0, 0)],
    "drum-flange": [({"flange_height": 28}, 28, 28), ({"flange_height": 27}, 27, 28)],
    # h = 14 715 / (15.75 × 14) = 66.73; 4 W = π × 292² × 14; b = 7.255, t = 2.511
    "drum-stress": [({}, 70.78, 140), ({"drum_stress_max": 70}, 70.78, 70)],
    # 2 × (ceil(52 000 / 320π) + 3) × 15.75 + 200
    "drum-slenderness": [({}, 924.5, 1920), ({"lift_height": 52}, 1932.5, 1920)],
    # 0.32π × 30.916, against 95 % and 105 % of the speed asked for
    "speed-min": [({}, 31.08, 28.5), ({"hoist_speed": 33}, 31.08, 31.35)],
    "speed-max": [({}, 31.08, 31.5), ({"speed_tolerance": 3}, 31.08, 30.9)],
    "motor-frequency": [({}, 50, 50), ({"supply_frequency": 60}, 50, 60)],
    # 0.105 × 9.4176 × 29.842 / 0.93 = 31.73, which is rounded to 0.1
    "motor-power": [({"motor": MOTOR | {"power": 31.7}}, 31.7, 31.7), ({"motor": MOTOR | {"power": 31.6}}, 31.6, 31.7)],
    # 9417.6 × 30.916 / 9550 / 0.93
    "motor-power-running": [({}, 37, 32.78), ({"motor": MOTOR | {"power": 32}}, 32, 32.78)],
    "gearbox-speed": [
        ({"motor": MOTOR | {"speed": 1500}}, 1500, 1500),
        ({"motor": MOTOR | {"speed": 1501}}, 1501, 1500),
    ],
    # (50 + 24 × 450 / 500) / 37
    "gearbox-rating": [({}, 1.935, 1.5), ({"service_factor": 2}, 1.935, 2)],
    # 12 / 2; 6 + 0.1
    "gearbox-load": [({"payload": 12, "reeving": 2}, 6, 6), ({"attachment": 0.1}, 6.1, 6)],
    # 29 430 / 2 + 175.0 × 9.81 / 2
    "gearbox-radial": [
        ({"gearbox": RADIAL | {"F_r": 16}}, 15_573, 16_000),
        ({"gearbox": RADIAL | {"F_r": 15}}, 15_573, 15_000),
    ],
    "gearbox-outputs": [({}, 2, 2), ({"drums": 1}, 2, 1)],
    # 2 × 37 / 2 × 9550 / 30.916; 2 × 1.2 × 75 / 2 × 9550 / 30.916
    "coupling-torque": [
        ({}, 11_430, 27_000),
        ({"motor": MOTOR | {"power": 75}, "wear_allowance": 20}, 27_802, 27_000),
    ],
    # (27 000 - 11 430) / 2 + 41 000; with one rope, 58 860 × (1 - 100 / 662.25) + 131.2 × 9.81 / 2
    "coupling-radial": [({}, 15_573, 48_785), ({"ropes_per_drum": 1, "payload": 12}, 50_616, 48_785)],
    "coupling-bore-max": [({"gearbox": "SHC070-45.827"}, 125, 125), ({"gearbox": "SHC080-45.561"}, 145, 125)],
    "coupling-bore-min": [({}, 110, 80), ({"coupling": "ABC-V-400"}, 110, 120)],
    # 29 430 × 320 × 1.5 / (110 × 6 × 143) = 149.7, and two keys carry 1.5 times as much
    "coupling-key": [({"keys": 2, "key_pressure_max": 140}, 99.78, 140), ({"key_pressure_max": 140}, 149.68, 140)],
    # Touching is not enough.
    "coupling-gap": [({}, 380, 470), ({"gearbox": RADIAL | {"F_r": 16, "L": 380}}, 380, 380)],
    # 320 + 2 × 30; 320 + 2 × 29
    "coupling-flange": [({"flange_height": 30}, 380, 380), ({"flange_height": 29}, 380, 378)],
    # 320 - 3 × 14
    "coupling-in-drum": [({}, 260, 278), ({"coupling": "ABC-V-280"}, 280, 278)],
    "coupling-angle": [({"misalignment": 1}, 1, 1), ({"misalignment": 1.1}, 1.1, 1)],
    "coupling-shift": [({"axial_shift": 4}, 4, 4), ({"axial_shift": 4.5}, 4.5, 4)],
    "coupling-combined": [
        ({"misalignment": 0.5, "axial_shift": 0}, None, None),
        ({"misalignment": 0.5, "axial_shift": 2}, None, None),
    ],
    # 1.1 × 9.81 × 9621.8 / 4, against 65 000 × 0.9692 × 0.8 at 40.42 r/min; a soft wheel carries half
    "trolley-wheel-load": [({}, 25_957, 50_396), ({"wheel_strength": 330}, 25_957, 25_198)],
    # 336 000 × (65 000 / 25 957)^(10/3) × 31.5 / 40.42
    "trolley-wheel-life": [({}, 5.583e6, 25_000), ({"bearing_life": 6e6}, 5.583e6, 6e6)],
    # 197 000 / 315π; 198 000 / 315π
    "trolley-wheel-speed": [({"trolley_speed": 197}, 199.07, 200), ({"trolley_speed": 198}, 200.08, 200)],
    "trolley-wheel-rail": [({"trolley_rail": "A45"}, "A45", "A45"), ({"trolley_rail": "A55"}, "A45", "A55")],
    "trolley-wheel-flange": [({}, "H", "H"), ({"wheel_flanges": False}, "H", "G")],
    # R_max = 9.81 × (11 610 + 1.9 × 9621.8) / 4 = 73 309, R_min = 30 833, and 2 t more add 4905;
    # against 83 000 × 0.9490 × 0.8 at 47.75 r/min
    "bridge-wheel-load": [({}, 59_150, 63_014), ({"bridge_mass": 13}, 64_055, 63_014)],
    # 297 000 × (83 000 / 59 150)^(10/3) × 31.5 / 47.75
    "bridge-wheel-life": [({}, 606_090, 25_000), ({"bearing_life": 650_000}, 606_090, 650_000)],
    # 251 000 / 400π; 252 000 / 400π
    "bridge-wheel-speed": [({"bridge_speed": 251}, 199.74, 200), ({"bridge_speed": 252}, 200.54, 200)],
    "bridge-wheel-rail": [({"bridge_rail": "A45"}, "A45", "A45"), ({"bridge_rail": "A65"}, "A45", "A65")],
    "bridge-wheel-flange": [
        ({"wheel_flanges": False, "bridge_wheel": "BGK-400-A65"}, "G", "G"),
        ({"bridge_wheel": "BGK-400-A65"}, "G", "H"),
    ],
}
ADVICE = {"rope-fem", "coupling-combined"}


def test_every_rule_has_its_two_cases():
    assert CASES.keys() == configurator.library.book.rules.keys()


@pytest.mark.parametrize("met", [True, False], ids=["met", "not met"])
@pytest.mark.parametrize("rule", CASES)
def test_a_rule(rule, met):
    changes, left, right = CASES[rule][not met]
    check = checks(**changes)[rule]
    assert check.verdict == ("pass" if met else "advice" if rule in ADVICE else "fail")
    sides = (left, right)
    assert (check.left, check.right) == (pytest.approx(sides, rel=2e-4) if isinstance(left, int | float) else sides)
