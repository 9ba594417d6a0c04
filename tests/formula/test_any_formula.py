"""No formula runs code, reaches a file, hangs or raises anything but an InputError."""

import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from configurator.errors import InputError
from configurator.formula.syntax import Expr, parse, parse_template
from tests.formula.samples import SCOPE, assignments, evaluate, formulas, seeded

WORDS = ["x", "grade", "wet", "pump.flow", "min(", "known(", "factor(", "1", "1e400", "'A'", " if ", " else ", " in "]
MARKS = [*"()[]{}+-*/<>=,.:'\"#\\ \n^", "**", "==", " and ", "not ", "ｉｆ("]


@seeded
@given(st.text(max_size=20) | st.lists(st.sampled_from(WORDS + MARKS), max_size=8).map("".join))
def test_any_text_gives_a_formula_or_an_input_error(text):
    with suppress(InputError):
        expr = parse(text)
        assert isinstance(expr, Expr)
        assert SCOPE.kind_of(expr) in ("number", "text", "flag")
    with suppress(InputError):
        assert all(isinstance(piece, str) or isinstance(piece.expr, Expr) for piece in parse_template(text))


@seeded
@given(formulas(), assignments)
def test_a_checked_formula_gives_a_finite_value_or_nan(text, values):
    plain = evaluate(text, values)
    assert type(plain) is float
    results = np.append(evaluate(text, {name: np.array([value] * 2) for name, value in values.items()}), plain)
    assert not np.isinf(results).any()
    if SCOPE.kind_of(parse(text)) == "flag":
        assert set(results[~np.isnan(results)]) <= {0, 1}


@pytest.mark.parametrize(
    "text",
    [
        "open(PATH, 'w')",
        "__import__('pathlib').Path(PATH).touch()",
        "eval(\"open(PATH, 'w')\")",
        "known(open(PATH, 'w'))",
        "1 if true else open(PATH, 'w')",
        "x.__class__",
        "__builtins__",
    ],
)
def test_a_formula_cannot_run_code_or_reach_a_file(text, tmp_path):
    with pytest.raises(InputError):
        evaluate(text.replace("PATH", repr((tmp_path / "written").as_posix())))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("text", ["9**9**9**9", "x**x**x**x", "round(x, 9**99)", "1 / (1e300 * 1e300 * x)"])
def test_a_huge_number_is_nan_at_once(text):
    assert math.isnan(evaluate(text, {"x": 9.0}))
    assert np.isnan(evaluate(text, {"x": np.array([9.0])})).all()


def test_the_deepest_and_the_widest_formulas_have_values():
    assert evaluate("wet in (" * 49 + "wet" + ",)" * 49, {"wet": 1.0}) == 1
    assert evaluate("max(" + "x," * 997 + "7)", {"x": 1.0}) == 7
