import pytest

from configurator.reading.names import clean, nearest, normalise, suggest


def test_clean_leaves_single_plain_spaces():
    assert clean("\ufeff 12\u00a0500\u2009 k\u200bg\x1b\n") == "12 500 kg"


@pytest.mark.parametrize(
    ("label", "key"),
    [("Hoist  Speed:", "hoist_speed"), ("S.W.L.", "s_w_l"), ("_a--B_", "a_b"), ("Price [€]", "price_€")],
)
def test_normalise(label, key):
    assert normalise(label) == key


def test_the_nearest_name_comes_back_as_given():
    assert nearest("HOIST SPED", ["Lift", "Hoist-Speed"]) == "Hoist-Speed"
    assert suggest("paylod", ["payload"]) == "; did you mean 'payload'?"
    assert suggest("colour", ["payload"]) == ""
