import pytest

from configurator.output.phrases import percent

COMMANDS = [
    "solve crane.json --top 5",
    "solve crane.json --verbose",
    "solve crane.json --set payload=30",
    "solve crane.json --set select=rope",
    "why-not crane.json gearbox=SHC080*",
    "why-not crane.json gearbox=SHC060* --set rope_standard=FEM",
    "options crane.json",
    "pareto crane.json",
    *[f"list {what}" for what in ("inputs", "rules", "quantities", "slots", "columns", "parts")],
]


@pytest.mark.parametrize("line", COMMANDS)
def test_output_fits_80_columns_and_cuts_nothing_short(cli, line):
    output = cli(line).stdout
    assert 0 < max(map(len, output.splitlines())) <= 80
    assert "…" not in output


def test_a_result_shows_what_an_engineer_looks_for(cli):
    output = " ".join(cli("solve crane.json").stdout.split())
    for words in [
        "Lightest design, proven optimal: 2558.6 kg, 38530 EUR (placeholder prices)",
        "Gearbox 1 SHC060P4A-BL2-46.902 820.0",
        "bore 110 H7, keyway 28x16",
        "Real hoist speed: 29.74 m/min",  # pi × 0.3 × 1480 / 46.902
        "gearbox-load 6 <= 6 t 100 % pass",
        "Advice The rope meets JIS",
        "Motor: a generic motor",
        "service_factor 1.5",
    ]:
        assert words in output


def test_verbose_shows_every_rule_and_quantity(cli, built_in, crane):
    words = set(cli("solve crane.json -v").stdout.split())
    design = built_in.solve(crane).designs[0]
    assert {check.rule for check in design.checks} | set(design.quantities) <= words


@pytest.mark.parametrize("command", ["solve", "options", "pareto", "why-not"])
def test_every_output_shows_waived_rules_and_defaults(cli, command):
    output = cli(f"{command} crane.json {'drum=D300' * (command == 'why-not')} --set ignore=drum-gap").stdout
    assert "Waived        drum-gap" in output
    assert "Defaults" in output


def test_parts_blocked_for_one_reason_fold_into_one_line(cli):
    # No gearbox has its shafts more than 1000 mm apart.
    lines = [line for line in cli("options crane.json drum").stdout.splitlines() if "D2000" in line]
    assert len(lines) == 1
    assert " to D2000" in lines[0]
    assert "drum-gap" in lines[0]


def test_a_users_text_is_neither_markup_nor_a_control_code(cli):
    output = cli("solve crane.json --set 'name=[bold red]:smile:[/] \x1b[2J'").stdout
    assert output.startswith("[bold red]:smile:[/] [2J\n")


def test_a_rule_just_over_its_limit_does_not_read_100_percent():
    assert [percent(used) for used in (0.996, 1.0, 1.0001, 1.004, 1.2)] == [
        "100 %",
        "100 %",
        "100.1 %",
        "100.4 %",
        "120 %",
    ]
