"""The eight selection examples in Sumitomo's SHC catalogue, APP.2."""

from pathlib import Path

import pytest

from configurator import Configurator

SHEET = Path(__file__).parents[2] / "examples" / "sumitomo-check.toml"
configurator = Configurator()

# Load t, speed m/min, rope mm, drum mm, flange height mm, motor kW, gearbox.
DESIGNS = {
    "standard 1": (6, 30, 14, 320, 70, 37, "SHC060-46.902"),
    "standard 2": (8, 40, 14, 360, 75, 75, "SHC070-41.103"),
    "standard 3": (12, 50, 18, 450, 75, 110, "SHC080-40.471"),
    "standard 4": (14, 60, 20, 480, 75, 150, "SHC090-35.150"),
    "increased 1": (7, 30, 14, 350, 80, 37, "SHC075-54.120"),
    "increased 2": (12, 50, 18, 450, 80, 110, "SHC095-35.769"),
    "increased 3": (17, 60, 22.4, 560, 80, 220, "SHC115-43.072"),
    "increased 4": (24, 60, 25, 710, 80, 320, "SHC135-55.180"),
}
PRINTED = {
    "nu": "7.9 5.9 6.5 6.9 6.8 6.5 7.1 6.3",
    "E_min": "21.4 25.5 24.0 23.1 23.5 24.0 22.7 24.5",
    "D_min": "300 356 431 463 328 431 509 613",
    "E": "22.9 25.7 25.0 24.0 25.0 25.0 25.0 28.4",
    "D_f": "460 510 600 630 510 610 720 870",
    "N_d": "29.8 35.4 35.4 39.8 27.3 35.4 34.1 26.9",
    "i_r": "48.6 41.0 41.0 36.4 53.1 41.0 42.5 53.9",
    "T_r": "9.4 14.1 26.5 33.0 12.0 26.5 46.7 83.6",
    "P_r": "31.7 56.4 105.8 148.1 37.0 105.8 179.8 253.8",
    "P_gear": "72 124 218 336 77 242 395 568",
    "SF": "1.94 1.65 1.98 2.24 2.08 2.20 1.79 1.77",
    "n_Tr": "30.9 35.3 35.8 41.3 26.8 40.5 33.7 26.3",
    "S1": "10 20 20 20 30 70 120 130",
}
FAILING = {"standard 4": {"motor-power-running"}, "increased 2": {"motor-power-running", "speed-max"}}


def printed_spec(example):
    load, speed, rope, drum, flange, power, gearbox = DESIGNS[example]
    return {
        "select": ["rope", "drum", "motor", "gearbox"],
        "payload": load,
        "hoist_speed": speed,
        "flange_height": flange,
        "lift_height": 20,  # Sumitomo names none
        "use": {
            "rope": f"6xFi29-{rope}",
            "drum": f"D{drum}",
            "motor": {"power": power, "speed": 1450},
            "gearbox": gearbox,
        },
    }


def assert_as_printed(design, example):
    """To one unit of the last digit, as the catalogue cuts some figures rather than rounding them."""
    for name, row in PRINTED.items():
        figure = row.split()[list(DESIGNS).index(example)]
        unit = 10 ** -len(figure.partition(".")[2])
        assert design.quantities[name] == pytest.approx(float(figure), abs=unit), name


def failed(design):
    return {check.rule for check in design.checks if check.verdict == "fail"}


@pytest.mark.parametrize("example", DESIGNS)
def test_check_gives_the_printed_figures_and_fails_only_the_two_that_run_too_fast(example):
    result = configurator.check(printed_spec(example))
    assert_as_printed(result.designs[0], example)
    assert failed(result.designs[0]) == FAILING.get(example, set())
    assert result.status == ("infeasible" if example in FAILING else "feasible")
    assert set(result.conflict.rules if result.conflict else ()) == FAILING.get(example, set())


@pytest.mark.parametrize(("example", "power", "excess"), [("standard 4", 153, 3.7), ("increased 2", 121, 14.6)])
def test_the_failing_examples_overload_their_motors_by_running_too_fast(example, power, excess):
    quantities = configurator.check(printed_spec(example)).designs[0].quantities
    assert quantities["P_run"] == pytest.approx(power, abs=0.5)
    assert 100 * (quantities["speed"] / DESIGNS[example][1] - 1) == pytest.approx(excess, abs=0.05)


@pytest.mark.parametrize("kept", [["motor"], []], ids=["with the printed motor", "with any motor"])
@pytest.mark.parametrize("example", DESIGNS)
def test_solve_finds_a_design_no_heavier_than_a_passing_printed_one(example, kept):
    spec = printed_spec(example)
    result = configurator.solve(spec | {"use": {slot: spec["use"][slot] for slot in kept}})
    assert result.status == "optimal"
    assert not failed(result.designs[0])
    if example not in FAILING:
        assert result.designs[0].mass <= configurator.check(spec).designs[0].mass


def test_the_example_sheet_is_the_first_example_and_says_that_it_is_partial():
    result = configurator.check(SHEET)
    assert_as_printed(result.designs[0], "standard 1")
    assert (result.status, result.partial) == ("feasible", True)
