import pytest

from tests.catalog.rows import by_id, read

GEARBOXES = read("gearboxes")
SPEEDS = (750, 1000, 1500)

# Sumitomo's line-up and APP.4: load class, distance of the outputs, advertised torque, mass, oil, shaft; and ratios.
SIZES = {
    "SHC060": (6, 470, 22, 820, 45, 110, 11),
    "SHC070": (8, 530, 38, 1050, 65, 125, 11),
    "SHC080": (12, 620, 57, 1600, 85, 145, 11),
    "SHC090": (14, 650, 77, 2400, 175, 165, 11),
    "SHC075": (7, 540, 27, 1200, 75, 110, 11),
    "SHC095": (12, 680, 57, 2100, 140, 145, 9),
    "SHC115": (17, 840, 112, 3400, 210, 165, 9),
    "SHC135": (24, 1000, 207, 6500, 410, 200, 10),
}

# DIN 6885-1: shafts over and up to, then the key's width and height and the keyway's depth in the shaft.
KEYS = [(95, 110, 28, 16, 10), (110, 130, 32, 18, 11), (130, 150, 36, 20, 12), (150, 170, 40, 22, 13)]
KEYS += [(170, 200, 45, 25, 15)]


def torque(row, speed):
    return 9.55 * getattr(row, f"P{speed}") * row.ratio / speed


def of_size(size):
    return [row for row in GEARBOXES if row.size == size]


@pytest.mark.parametrize("size", SIZES)
def test_a_size_has_the_makers_figures(size):
    load_class, distance, advertised, mass, oil, shaft, ratios = SIZES[size]
    expected = (load_class, distance, 33.5 if size == "SHC070" else advertised, mass, oil, shaft, 2)
    found = [(row.load_class, row.L, row.T_out, row.mass, row.oil, row.shaft, row.outputs) for row in of_size(size)]
    assert found == [expected] * ratios


@pytest.mark.parametrize("size", SIZES)
def test_a_size_gives_about_the_same_torque_at_every_ratio(size):
    rows = of_size(size)
    spread = 0.13 if size in ("SHC075", "SHC115") else 0.04  # these two are uneven as printed
    for speed in SPEEDS:
        torques = [torque(row, speed) for row in rows]
        assert max(torques) <= (1 + spread) * min(torques)
        assert min(torques) * 0.98 <= rows[0].T_out <= max(torques) * 1.02


def test_ratings_rise_in_proportion_to_speed():
    for row in GEARBOXES:
        torques = [torque(row, speed) for speed in SPEEDS]
        assert max(torques) <= 1.03 * min(torques), row.id


def test_ids_and_codes_follow_size_and_ratio():
    for row in GEARBOXES:
        assert (row.id, row.type_code) == (f"{row.size}-{row.ratio:.3f}", f"{row.size}P4A")


def test_keys_agree_with_din_6885_and_fit_their_shafts():
    for row in GEARBOXES:
        standard = [key[2:] for key in KEYS if key[0] < row.shaft <= key[1]]
        assert [(row.key_b, row.key_h, row.key_t1)] == standard, row.id
        assert row.shaft < row.key_l < row.shaft_length, row.id


@pytest.mark.parametrize(
    ("gearbox", "printed"),
    {
        "SHC060-46.902": 72,
        "SHC070-41.103": 124,
        "SHC080-40.471": 218,
        "SHC090-35.150": 336,
        "SHC075-54.120": 77,
        "SHC095-35.769": 242,
        "SHC115-43.072": 395,
        "SHC135-55.180": 568,
    }.items(),
)
def test_ratings_at_1450_match_the_makers_examples_to_one_unit(gearbox, printed):
    row = by_id(GEARBOXES)[gearbox]
    rating = row.P1000 + 0.9 * (row.P1500 - row.P1000)
    assert rating == pytest.approx(printed, abs=1)


def test_the_misplaced_row_belongs_to_the_smaller_size():
    assert [(row.size, row.P750, row.P1000, row.P1500) for row in GEARBOXES if row.ratio == 19.905] == [
        ("SHC075", 116, 154, 228)
    ]


def test_the_lost_row_and_the_corrected_torque_are_marked_as_derived():
    lost = by_id(GEARBOXES)["SHC135-55.180"]
    assert (lost.P750, lost.P1000, lost.P1500) == (297, 395, 587)
    expected = {row.id: "T_out" for row in of_size("SHC070")} | {lost.id: "P750 P1000 P1500"}
    assert {row.id: row.derived for row in GEARBOXES if row.derived} == expected
