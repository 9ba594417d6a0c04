"""Every case runs on plain values, on arrays, and on each mixture of one array with plain values."""

from math import nan, pi

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from configurator.formula.nodes import quietly
from configurator.formula.operations import FUNCTIONS, OPERATIONS, look_up
from tests.formula.samples import numbers, same, seeded


def every_way(operation, *args):
    args = [arg if isinstance(arg, str) else float(arg) for arg in args]
    places = range(len(args))
    with quietly():
        plain = operation(*args)
        assert type(plain) in (float, str)
        return [plain] + [
            operation(*[np.array([arg]) if place in arrays else arg for place, arg in enumerate(args)])
            for arrays in [places, *[[place] for place in places]]
        ]


def gives(expected, operation, *args):
    results = every_way(OPERATIONS.get(operation, operation), *args)
    assert all(same(result, expected) for result in results), results


@pytest.mark.parametrize(
    ("op", "args", "expected"),
    [
        ("+", (2, 3), 5),
        ("-", (2, 3), -1),
        ("*", (2, 3), 6),
        ("/", (3, 2), 1.5),
        ("**", (-2, 3), -8),
        ("**", (8, 10 / 3), 1024),
        ("**", (1e308, 1), 1e308),
        ("**", (1, 1e308), 1),
        ("neg", (2,), -2),
        ("abs", (-2,), 2),
        ("sqrt", (9,), 3),
        ("exp", (1,), 2.718281828459045),
        ("log", (2.718281828459045,), 1),
        ("sin", (pi / 6,), 0.5),
        ("cos", (pi / 3,), 0.5),
        ("tan", (pi / 4,), 1),
        ("min", (3, 1, 2), 1),
        ("max", (1, 3, 2), 3),
        ("min", (1e308, 1e308), 1e308),
        ("floor", (-1.5,), -2),
        ("ceil", (1.000001,), 2),
        ("floor", (0.3 / 0.1,), 3),  # 2.9999999999999996
        ("ceil", ((0.1 + 0.2) * 10,), 3),  # 3.0000000000000004
        ("round", (2.5,), 3),
        ("round", (-2.5,), -3),
        ("round", (1.005, 2), 1.01),
        ("round", (31.649, 1), 31.6),
        ("round", (1250, -2), 1300),
        ("if", (1, 2, nan), 2),
        ("if", (0, nan, 3), 3),
        ("if", (0, "A", "BB"), "BB"),
        ("==", ("A", "A"), 1),
        ("==", ("A", "a"), 0),
        ("!=", ("A", "B"), 1),
        ("known", (0,), 1),
        ("known", (nan,), 0),
        ("known", ("A",), 1),
        ("known", ("",), 0),
    ],
)
def test_values(op, args, expected):
    gives(expected, op, *args)


def test_rounding_leaves_neither_noise_nor_a_signed_zero():
    assert OPERATIONS["round"](123456.0, -5.0) == 100000
    assert [str(OPERATIONS[op](-0.2)) for op in ("round", "ceil")] == ["0.0", "0.0"]


@pytest.mark.parametrize(
    ("op", "args"),
    [
        ("+", (1e308, 1e308)),
        ("-", (-1e308, 1e308)),
        ("*", (1e300, 1e300)),
        ("/", (1e300, 1e-300)),
        ("/", (1, 0)),
        ("/", (0, 0)),
        ("**", (0, -1)),
        ("**", (-8, 1 / 3)),
        ("**", (9, 387420489)),
        ("**", (nan, 0)),
        ("**", (1, nan)),
        ("sqrt", (-1,)),
        ("log", (0,)),
        ("exp", (1000,)),
        ("round", (1, 1e9)),
        ("min", (1, nan)),
        ("max", (nan, 1)),
        ("ceil", (nan,)),
        ("if", (nan, 1, 2)),
        ("not", (nan,)),
    ],
)
def test_what_has_no_finite_value_is_nan(op, args):
    gives(nan, op, *args)


@pytest.mark.parametrize("op", ["<", "<=", ">", ">=", "==", "!="])
def test_a_missing_number_neither_passes_nor_fails(op):
    gives(nan, op, nan, 1)
    gives(nan, op, 1, nan)


def test_missing_text_neither_passes_nor_fails():
    for op in ("==", "!="):
        for sides in (("", "A"), ("A", ""), ("", "")):
            gives(nan, op, *sides)
    gives("", "if", nan, "A", "B")


ON = {"<": 0, "<=": 1, "==": 1, "!=": 0, ">=": 1, ">": 0}
BELOW = {"<": 1, "<=": 1, "==": 0, "!=": 1, ">=": 0, ">": 0}
ABOVE = {"<": 0, "<=": 0, "==": 0, "!=": 1, ">=": 1, ">": 1}


@pytest.mark.parametrize(
    ("value", "limit", "truths"),
    [
        (5, 5, ON),
        (0.1 + 0.2, 0.3, ON),
        (-0.1 - 0.2, -0.3, ON),
        (0.1 + 0.2 - 0.3, 0, ON),
        (1e6 + 0.0009, 1e6, ON),
        (1e6 - 0.0009, 1e6, ON),
        (1e6 + 0.0011, 1e6, ABOVE),
        (1e6 - 0.0011, 1e6, BELOW),
        (-1e6 - 0.0011, -1e6, BELOW),
        (1e-9, 0, ABOVE),
    ],
)
def test_a_limit_has_a_relative_tolerance_of_one_in_a_billion(value, limit, truths):
    for op, truth in truths.items():
        gives(truth, op, value, limit)


@pytest.mark.parametrize(
    ("a", "b", "both", "either"),
    [(1, 1, 1, 1), (1, 0, 0, 1), (0, 1, 0, 1), (0, 0, 0, 0), (0, nan, 0, nan), (1, nan, nan, 1), (nan, 1, nan, nan)],
)
def test_and_and_or_read_from_the_left_so_that_known_can_guard(a, b, both, either):
    gives(both, "and", a, b)
    gives(either, "or", a, b)


@pytest.mark.parametrize(("x", "expected"), [(-5, 10), (0, 10), (1, 15), (2, 20), (5, 5), (6, 0), (99, 0), (nan, nan)])
def test_straight_lines_between_points(x, expected):
    gives(expected, "interpolate", x, 0, 10, 2, 20, 6, 0)
    gives(expected, look_up(["linear"], [[6], [0], [2]], [0, 10, 20]), x)


def test_points_out_of_order_give_no_value():
    gives(nan, "interpolate", 15, 0, 0, 20, 2, 10, 5)
    gives(nan, "interpolate", 15, 0, 0, 0, 2)


def test_a_line_of_one_point_gives_no_value_for_none():
    line = look_up(["linear"], [[1]], [2])
    gives(2, line, 7)
    gives(nan, line, nan)


@pytest.mark.parametrize(("x", "expected"), [(0, 1), (0.1 + 0.2, 1), (0.31, 2), (40, 2), (40.1, nan), (nan, nan)])
def test_a_table_up_to_a_limit_includes_it(x, expected):
    gives(expected, look_up(["up to"], [[0.3], [40]], [1, 2]), x)


@pytest.mark.parametrize(
    ("grade", "x", "expected"), [("A", 20, 3), ("A", 19, 2), ("B", 20, 0), ("A", 9, nan), ("C", 20, nan), ("", 20, nan)]
)
def test_a_table_gives_the_first_row_whose_keys_all_match(grade, x, expected):
    gives(expected, look_up(["equal", "from"], [["A", 20], ["A", 10], ["B", 10]], [3, 2, 0]), grade, x)


def test_text_may_come_in_an_array_of_objects():
    result = OPERATIONS["!="](np.array(["A", "B", ""], dtype=object), "A")
    np.testing.assert_array_equal(result, [0, 1, nan])


ARGUMENTS = {op: counts[0] for op, counts in FUNCTIONS.items()} | {"round": 2, "neg": 1}
ARGUMENTS |= dict.fromkeys(["+", "-", "*", "/", "**", "<", "<=", ">", ">=", "==", "!="], 2)


@seeded
@given(st.lists(numbers, min_size=5, max_size=5))
def test_plain_numbers_and_arrays_agree_and_are_never_infinite(args):
    for op, count in ARGUMENTS.items():
        results = every_way(OPERATIONS[op], *args[:count])
        assert all(same(result, results[0]) and not np.isinf(result) for result in results), (op, results)
