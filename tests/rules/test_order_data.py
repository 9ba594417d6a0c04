"""Order codes, as the makers' catalogues write them."""

import pytest

from tests.rules.worked import checked


def items(slot, **changes):
    return [item for item in checked(**changes).items if item.slot == slot]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({}, "SHC060P4A-BL2-46.902"),
        ({"gearbox": "SHC075-44.180", "shaft_arrangement": "DR2"}, "SHC075P4A-DR2-44.180"),
    ],
)
def test_a_gearbox(changes, code):
    assert [(item.code, item.count) for item in items("gearbox", **changes)] == [(code, 1)]


def test_a_coupling_has_the_gearbox_s_bore_and_keyway():
    (coupling,) = items("coupling")
    assert (coupling.code, coupling.count, coupling.mass) == ("ABC-V-260", 2, 74)
    assert "110" in coupling.details["Bore"]
    assert "28 × 16" in coupling.details["Keyway"]
    assert coupling.details["Keyway depth"].startswith("6.4 mm")


@pytest.mark.parametrize(("directions", "wear"), [(1, "6 mm"), (2, "3 mm")])
def test_two_load_directions_halve_the_permitted_wear(directions, wear):
    assert items("coupling", load_directions=directions)[0].details["Permitted wear"].startswith(wear)


@pytest.mark.parametrize(
    ("changes", "driven", "idle"),
    [
        ({"bridge_wheel": "BHK-500-A75"}, "T-BHKE 500x90 Z100x152-222", "M-BHKE 500x90-222"),
        ({"bridge_wheel": "BGK-630-A100"}, "T-BGKE 630x110 Z110x152-222", "M-BGKE 630x110-222"),
        (
            {"bridge_wheel": "SHK-500-A55", "wheel_fit": "D", "wheel_shaft_end": "P"},
            "T-SHKD 500x65 P90x132-222",
            "M-SHKD 500x65-222",
        ),
    ],
)
def test_a_driven_wheel_and_its_idle_twin(changes, driven, idle):
    found = items("bridge_wheel", bridge_wheels=8, **changes)
    assert [(item.code, item.count) for item in found] == [(driven, 2), (idle, 6)]
    assert "confirm" in found[0].details["Tread width"]


def test_order_options_change_no_figure():
    usual = checked()
    other = checked(shaft_arrangement="DR2", wheel_shaft_end="H", wheel_fit="D", load_directions=2)
    assert (other.quantities, other.checks) == (usual.quantities, usual.checks)


def test_lengths_to_order_are_rounded_up():
    assert items("drum")[0].details["Length"] == "925 mm"  # 924.5
    assert items("rope")[0].details["Length"] == "28.2 m each"  # 23 × 0.32π + 3 + 2 = 28.12


def test_another_maker_s_wheel_does_not_get_sibre_s_code():
    wheel = {"id": "Own-400", "d1": 400, "shape": "S", "flange": "H", "rail": "A45", "R0": 83000, "L_kenn": 297000}
    wheel |= {"mass_driven": 155, "mass_idle": 150, "b1": 65, "d7": 80, "l12": 120}
    assert [item.code for item in items("bridge_wheel", bridge_wheel=wheel)] == ["Own-400", "Own-400"]


@pytest.mark.parametrize(("stated", "verdict"), [({}, "pass"), ({"angle": 0.5}, "fail")])
def test_another_maker_s_coupling_has_sibre_s_angle_only_as_an_estimate(stated, verdict):
    coupling = {"T_kmax": 27000, "F_rmax": 41000, "mass": 37, "d1min": 80, "d1max": 125, "d4": 260, "d6": 380, "l": 145}
    design = checked(coupling=coupling | stated, misalignment=0.8)
    assert next(check.verdict for check in design.checks if check.rule == "coupling-angle") == verdict
    assert any("misalignment" in estimate.text for estimate in design.estimates) == (not stated)
