import pytest

from configurator.errors import InputError
from configurator.formula.syntax import parse
from tests.formula.samples import SCOPE


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        ("number", ["1", "pi", "-x", "pump.flow ** 2", "min(x, y, 1)", "factor(grade, x)", "1 if wet else x"]),
        ("text", ["'A'", "grade", "label if wet else 'B'"]),
        ("flag", ["true", "wet", "x < y", "wet == false", "not wet or x > 1", "known(label)", "grade in ('A', 'B')"]),
    ],
)
def test_kinds(kind, texts):
    assert [SCOPE.kind_of(parse(text)) for text in texts] == [kind] * len(texts)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("grade + 1", "grade is text where a number is needed"),
        ("'A' * 1e9", "has text where a number is needed"),
        ("grade < 'B'", "grade is text where a number is needed"),
        ("x == 'A'", "has text where a number is needed"),
        ("wet * 2", "wet is a condition .* where a number is needed"),
        ("wet and x", "x is a number where a condition"),
        ("1 if x else 2", "x is a number where a condition"),
        ("1 if wet else 'A'", "has text where a number is needed"),
        ("factor(x, x)", "x is a number where text is needed"),
        ("factor(grade)", "factor takes 2 value.*not 1"),
        ("sqrt(x, y)", "cannot take 2"),
        ("min(x)", "cannot take 1"),
        ("known()", "cannot take 0"),
        ("interpolate(x, 0, 0, 1, 1, 2)", "cannot take 6"),
        ("label != ''", r"use known\(name\)"),
        ("grade == 'a'", "grade is never 'a'; it is one of A, B"),
        ("'C' != grade", "grade is never 'C'"),
        ("grade in ('A', 'C')", "grade is never 'C'"),
        ("Grade", "unknown name 'Grade'; did you mean 'grade'"),
        ("flow", "did you mean 'pump.flow'"),
        ("known(lable)", "did you mean 'label'"),
        ("zzz", "unknown name 'zzz'; check its spelling"),
        ("SQRT(x)", "unknown function 'SQRT'; did you mean 'sqrt'"),
        ("facter(grade, x)", "did you mean 'factor'"),
    ],
)
def test_refuses(text, message):
    with pytest.raises(InputError, match=message):
        SCOPE.kind_of(parse(text))


def test_expect():
    SCOPE.expect(parse("x > 1"), "flag")
    with pytest.raises(InputError, match="the formula has a number where a condition"):
        SCOPE.expect(parse("x + 1"), "flag")
