from itertools import pairwise

import pytest

from tests.catalog.rows import by_id, read

COUPLINGS = read("couplings")


def test_all_sizes_of_the_german_edition_are_there_and_named_after_their_housings():
    sizes = [260, 280, 310, 340, 400, 420, 450, 530, 545, 560, 600, 670, 730, 800, 860, 950, 1030]
    assert [(row.id, row.d4) for row in COUPLINGS] == [(f"ABC-V-{size}", size) for size in sizes]


@pytest.mark.parametrize("column", ["T_kmax", "F_rmax", "mass", "d1max", "d6", "k1"])
def test_a_larger_size_has_more(column):
    assert all(getattr(small, column) < getattr(large, column) for small, large in pairwise(COUPLINGS))


@pytest.mark.parametrize("column", ["d1min", "l", "axial", "a2", "thread", "bolts"])
def test_a_larger_size_has_no_less(column):
    assert all(getattr(small, column) <= getattr(large, column) for small, large in pairwise(COUPLINGS))


def test_diameters_nest_and_hold_a_plausible_mass_of_steel():
    for row in COUPLINGS:
        assert row.d1min < row.d1max < row.d4 < row.k1 < row.d6, row.id
        bored_cylinder = 7.85e-6 * 0.785 * (row.d4**2 - row.d1max**2) * row.l
        assert 0.6 < row.mass / bored_cylinder < 0.9, row.id


def test_ratings_match_the_makers_examples():
    rows = by_id(COUPLINGS)
    assert (rows["ABC-V-545"].T_kmax, rows["ABC-V-545"].F_rmax) == (320000, 260000)
    assert (rows["ABC-V-450"].T_kmax, rows["ABC-V-450"].F_rmax) == (180000, 150000)


def test_wear_follows_table_6():
    assert [row.wear for row in COUPLINGS] == [6 if row.d4 <= 400 else 8 if row.d4 <= 860 else 10 for row in COUPLINGS]


def test_size_260_borrows_its_fixings_from_280_and_says_so():
    smallest, following = COUPLINGS[:2]
    assert {(row.a2, row.thread, row.bolts) for row in (smallest, following)} == {(30, "M16", 10)}
    assert {row.id: row.derived for row in COUPLINGS if row.derived} == {"ABC-V-260": "a2 thread bolts"}
