import pytest

from configurator.errors import InputError
from configurator.formula.syntax import Call, Const, Field, Name, names, parse, parse_template, walk

A, B, C = Name("a"), Name("b"), Name("c")


def call(op, *args):
    return Call(op, args)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("7.85e-6", Const(7.85e-6)),
        ("'A45'", Const("A45")),
        ("'no. #1'", Const("no. #1")),
        ("pump.flow", Name("pump.flow")),
        ("+a", A),
        ("a + b * c", call("+", A, call("*", B, C))),
        ("a - b - c", call("-", call("-", A, B), C)),
        ("a ** b ** c", call("**", A, call("**", B, C))),
        ("-a ** b", call("neg", call("**", A, B))),
        ("  a\r\n\t/\u00a0b\n", call("/", A, B)),
        ("a if b else c", call("if", B, A, C)),
        ("not a or b and c", call("or", call("not", A), call("and", B, C))),
        ("a < b <= c", call("and", call("<", A, B), call("<=", B, C))),
        ("a in (b, c)", call("or", call("==", A, B), call("==", A, C))),
        ("a not in [b, c]", call("and", call("!=", A, B), call("!=", A, C))),
        ("max(a, b)", call("max", A, B)),
    ],
)
def test_reads(text, expected):
    assert parse(text) == expected


def test_numbers_are_floats_and_truths_are_not_numbers():
    assert type(parse("3").value) is float
    assert [parse(word).value is True for word in ("true", "True", "false", "1")] == [True, True, False, False]


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ("", "cannot read"),
        ("a +", "cannot read"),
        ("a = 4", "write == to compare"),
        ("a ^ 2", r"write a power as \*\*"),
        ("1,5 * a", "decimals with a point"),
        ("a # + b", "would hide the rest"),
        ("1e999", "too large"),
        ("9" * 400, "too large"),
        ("a is b", "compare with"),
        ("a in b", "compare with"),
        ("a in ()", "compare with"),
        ("a + 1 in (2, 3)", "only a name"),
        (r"a == 'A\b'", "cannot be printed"),
        (r"a == '\ud800'", "cannot be printed"),
        ("a == '\x1b[2J'", "cannot be printed"),
        ("a\0", "cannot read"),
        ("neg(a)", "unknown function"),
        ("ｉｆ(a)", "unknown function"),
        ("ａｎｄ()", "unknown function"),
    ],
)
def test_refuses_with_a_cure(text, cure):
    with pytest.raises(InputError, match=cure):
        parse(text)


@pytest.mark.parametrize(
    "text",
    [
        *["a.b.c", "a.b()", "(1).real", "'a'.upper()", "a()()", "a[0]", "max(*a)", "max(a, key=b)", "max(**a)"],
        *["lambda: 1", "[a for a in b]", "{a: b}", "[a]", "(a := 1)", "f'{a}'", "await a", "(yield)", "import a"],
        *["a; b", "a % b", "a // b", "a << b", "a @ b", "a & b", "~a", "None", "...", "b'a'", "1j"],
    ],
)
def test_the_rest_of_python_is_refused(text):
    with pytest.raises(InputError):
        parse(text)


def test_length_limit():
    assert parse("a".ljust(2000)) == A
    with pytest.raises(InputError, match="longer than 2,000 characters"):
        parse("a".ljust(2001))


@pytest.mark.parametrize(
    "nested",
    [
        lambda levels: "(" * levels + "a" + ")" * levels,
        lambda levels: "-" * (levels - 1) + "a",
        lambda levels: "abs(" * (levels - 1) + "a" + ")" * (levels - 1),
        lambda levels: "+".join("a" * levels),
        lambda levels: "**".join("a" * levels),
    ],
)
def test_depth_limit(nested):
    assert names(parse(nested(50))) == ["a"]
    for levels in (51, 390):
        with pytest.raises(InputError, match="more than 50 levels"):
            parse(nested(levels))


@pytest.mark.parametrize("text", ["-" * 1999 + "a", "not " * 499 + "a", "[" * 999 + "]" * 999, "a" + ".a" * 999])
def test_what_would_exhaust_pythons_own_parser_is_refused(text):
    with pytest.raises(InputError):
        parse(text)


def test_nested_chains_cannot_double_the_work_at_every_level():
    with pytest.raises(InputError, match="join the comparisons with 'and'"):
        parse("0 < (" * 45 + "a" + ") < 1" * 45)
    assert names(parse("(a if 0 < b < 1 else 0) < c < 2")) == ["b", "a", "c"]


def test_names_come_once_each_without_constants_or_functions():
    assert names(parse("b * pi + sqrt(pump.flow) / b - a")) == ["b", "pump.flow", "a"]


def test_walk_gives_each_call_before_its_arguments():
    assert list(walk(parse("-a + b"))) == [parse("-a + b"), parse("-a"), A, B]


def test_template():
    expected = ("bore ", Field(A, None), " mm, ", Field(call("/", B, C), 3), Field(C, 0))
    assert parse_template("bore {a} mm, {b / c:.3f}{c:.0f}") == expected


@pytest.mark.parametrize("text", ["{}", "{a!r}", "{a:>99999999}", "{a.b.c}", "{a[0]}"])
def test_a_template_is_not_a_python_format(text):
    with pytest.raises(InputError):
        parse_template(text)
