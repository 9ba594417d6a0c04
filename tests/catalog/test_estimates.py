"""Ropes, drums and motors follow the laws that catalog/README.md states, and own up to being estimates."""

from itertools import product

from tests.catalog.rows import read

ROPES = read("ropes")


def test_filler_ropes_have_sumitomos_breaking_forces_and_an_estimated_mass():
    printed = {12.5: 92.5, 14: 116, 16: 152, 18: 192, 20: 237, 22.4: 297, 25: 370}
    rows = [row for row in ROPES if row.origin != "estimate"]
    assert [(row.id, row.d, row.S_r, row.grade, row.mass_per_m, row.estimated) for row in rows] == [
        (f"6xFi29-{d}", d, force, 1770, round(0.00396 * d**2, 3), "mass_per_m") for d, force in printed.items()
    ]


def test_class_6x36_follows_its_factors():
    diameters = [8, 9, 10, 11, 12, 13, 14, 16, 18, 20, 22, 24, 26, 28, 32, 36, 40]
    rows = [row for row in ROPES if row.origin == "estimate"]
    assert [(row.id, row.d, row.grade, row.S_r, row.mass_per_m) for row in rows] == [
        (f"6x36-{grade}-{d}", d, grade, round(0.356 * d**2 * grade / 1000, 1), round(0.00409 * d**2, 3))
        for grade, d in product([1770, 1960], diameters)
    ]


def test_drums_come_in_steps_of_ten_millimetres():
    expected = [(f"D{diameter}", diameter, "estimate") for diameter in range(200, 2001, 10)]
    assert [(row.id, row.D, row.origin) for row in read("drums")] == expected


def test_motors_follow_the_laws_of_slip_and_mass():
    powers = [2.2, 3, 4, 5.5, 7.5, 11, 15, 18.5, 22, 30, 37, 45, 55, 75]
    powers += [90, 110, 132, 160, 200, 250, 315, 355, 400, 450, 500, 560, 630]
    for row, (power, poles, frequency) in zip(read("motors"), product(powers, [4, 6, 8], [50, 60]), strict=True):
        speed = round(120 * frequency / poles * (1 - 0.045 * power ** (-1 / 3)))
        assert vars(row) == {
            "id": f"IEC-{power}kW-{poles}p-{frequency}Hz",
            "power": power,
            "speed": speed,
            "poles": poles,
            "frequency": frequency,
            "mass": round(6 * (9550 * power / speed) ** 0.745),
            "origin": "estimate",
        }
