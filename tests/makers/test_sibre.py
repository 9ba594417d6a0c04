"""The worked examples in SIBRE's catalogues of ABC-V drum couplings and of crane wheels."""

from pathlib import Path

import pytest

from configurator import Configurator, InputError

EXAMPLES = Path(__file__).parents[2] / "examples"
configurator = Configurator()


def sheet(name, **changes):
    return configurator.read(EXAMPLES / f"sibre-{name}.toml", changes)


def solved(name, **changes):
    result = configurator.solve(sheet(name, **changes))
    assert (result.status, result.partial) == ("optimal", True)
    return result.designs[0]


def checks(design):
    return {check.rule: check for check in design.checks}


def test_coupling_example_a():
    design = solved("coupling-a")
    assert design.parts == {"coupling": "ABC-V-545"}
    assert design.quantities["C_erf"] == 2
    assert design.quantities["n_Tr"] == pytest.approx(39, abs=0.5)
    assert design.quantities["T_A"] == pytest.approx(515 * 9550 * 31.5 / 1230 * 2)
    assert checks(design)["coupling-torque"].right == 320_000
    assert checks(design)["coupling-radial"].left == 145_000
    assert design.mass == 294


def test_coupling_example_a_gives_the_printed_torque_with_the_drum_speed_rounded_as_printed():
    assert solved("coupling-a", given={"n_Tr": 39}).quantities["T_A"] == pytest.approx(252_200, abs=50)


def test_coupling_example_a_names_no_shaft_so_bore_and_key_are_not_checked():
    found = checks(solved("coupling-a"))
    for rule in ("coupling-bore-max", "coupling-bore-min", "coupling-key"):
        assert found[rule].verdict == "not checked"
        assert "gearbox.shaft" in found[rule].needs


@pytest.mark.parametrize("basis", ["rope", "used"])
def test_coupling_example_a_is_refused_on_a_basis_that_needs_the_load(basis):
    with pytest.raises(InputError, match=r"coupling-torque.*payload"):
        configurator.solve(sheet("coupling-a", torque_basis=basis))


@pytest.mark.parametrize(
    ("changes", "torque"),
    [
        ({}, 171_900),
        # SIBRE rounds the power used to 410 kW; given here, so that its torque comes out as printed.
        ({"torque_basis": "used", "given": {"P_e": 410}}, 156_600),
        # 27 000 × 9.81 / (2 × 0.97) = 136 531 N; × 180 / 60 000 = 409.6 kW; × 9550 / 45 × 1.8
        ({"torque_basis": "used", "given": {"V_Tr": 180}}, 156_460),
        # The drum's real rope speed is π × 1.4 × 45 = 197.9 m/min: 450.4 kW
        ({"torque_basis": "used"}, 172_040),
        # 136 531 × 0.7 × 1.8
        ({"torque_basis": "rope"}, 172_030),
    ],
)
def test_coupling_example_b(changes, torque):
    design = solved("coupling-b", **changes)
    assert design.parts == {"coupling": "ABC-V-450"}
    assert design.quantities["T_A"] == pytest.approx(torque, abs=50)
    assert design.quantities["C_erf"] == 1.8
    assert design.quantities["eta_F"] == 0.97
    assert design.quantities["S_Tr"] == pytest.approx(136_500, abs=50)
    assert design.quantities["F_R"] == pytest.approx(83_000, abs=50)
    assert checks(design)["coupling-torque"].right == 180_000


def test_coupling_example_b_gives_the_printed_speed_and_power():
    quantities = solved("coupling-b", torque_basis="used", given={"V_Tr": 180}).quantities
    assert quantities["n_Tr"] == 45
    assert quantities["P_e"] == pytest.approx(410, abs=0.5)


def test_wheel_example():
    design = solved("wheel")
    assert design.parts == {"bridge_wheel": "BHK-400-A75"}
    assert design.quantities["n_bridge"] == pytest.approx(77, abs=0.005)
    assert design.quantities["R_bridge"] == pytest.approx(111_700, abs=50)
    # 152 000 × (132 / 111.667)^(10/3) × 31.5 / 77
    assert design.quantities["L10h_bridge"] == pytest.approx(108_600, abs=50)


def test_wheel_example_gives_the_printed_life_with_the_load_ratio_rounded_as_printed():
    design = solved("wheel", given={"R_bridge": 0.85 * 132_000})
    assert design.quantities["L10h_bridge"] == pytest.approx(106_800, abs=100)


def test_the_example_wheel_is_overloaded_above_a_travel_duty_of_40():
    # 132 000 × 0.877 × 0.9 = 104 150 N
    result = configurator.check(sheet("wheel", travel_duty=41, use={"bridge_wheel": "BHK-400-A75"}))
    assert result.conflict.rules == ["bridge-wheel-load"]
    assert checks(result.designs[0])["bridge-wheel-load"].right == pytest.approx(104_150, abs=10)
