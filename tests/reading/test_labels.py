import pytest

from configurator.reading.labels import split_label
from tests.reading.samples import recognise


@pytest.mark.parametrize(
    ("label", "parts"),
    [
        ("Power [hp]", ("power", "hp")),
        ("Power (kW):", ("power", "kW")),
        ("Power, kW", ("power", "kW")),
        ("Power [horses]", ("power", "horses")),
        ("mass_kg", ("mass", "kg")),
        ("mass_stone", (None, "")),
        ("hoist_speed_m_min", ("hoist_speed", "m/min")),
        ("Hoist speed in m/s", ("hoist_speed", "m/s")),
        ("lift_in", ("lift", "in")),
        ("Price in EUR", ("price", "EUR")),
        ("Price ($)", ("price", "$")),
        ("Tolerance %", ("tolerance", "%")),
        ("Duty [-]", ("duty", "")),
        ("key_h", ("key_h", "")),
        ("Safe working load (SWL)", ("payload", "")),
        ("Safe working load (SWL) [kg]", ("payload", "kg")),
        ("Span [m]", (None, "m")),
    ],
)
def test_split_label(label, parts):
    assert split_label(label, recognise) == parts
