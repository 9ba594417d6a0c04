"""Check that a formula makes sense before any value is put in: known names, and no sums of text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Literal

from configurator.errors import InputError
from configurator.formula.operations import FUNCTIONS
from configurator.formula.syntax import CONSTANTS, Call, Const, Expr, Name

Kind = Literal["number", "text", "flag"]
_WORDS = {"number": "a number", "text": "text", "flag": "a condition (true or false)"}


@dataclass
class Scope:
    kinds: Mapping[str, Kind]
    tables: Mapping[str, Sequence[Kind]]
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def expect(self, expr: Expr, wanted: Kind) -> None:
        found = self.kind_of(expr)
        if found != wanted:
            what = f"{expr.name} is" if isinstance(expr, Name) else "the formula has"
            raise InputError(f"{what} {_WORDS[found]} where {_WORDS[wanted]} is needed")

    def kind_of(self, expr: Expr) -> Kind:
        if isinstance(expr, Const):
            return "flag" if isinstance(expr.value, bool) else "text" if isinstance(expr.value, str) else "number"
        if isinstance(expr, Call):
            return self._kind_of_call(expr.op, expr.args)
        if expr.name in CONSTANTS:
            return "number"
        if expr.name not in self.kinds:
            raise _unknown("name", expr.name, list(self.kinds))
        return self.kinds[expr.name]

    def _kind_of_call(self, op: str, args: tuple[Expr, ...]) -> Kind:
        if op == "if":
            self.expect(args[0], "flag")
            kind = self.kind_of(args[1])
            self.expect(args[2], kind)
            return kind
        if op in ("==", "!="):
            self.expect(args[1], self.kind_of(args[0]))
            if Const("") in args:
                raise InputError("empty text stands for a missing value and cannot be compared; use known(name)")
            self._check_choice(*args)
            self._check_choice(*reversed(args))
            return "flag"
        if op in self.tables:
            if len(args) != len(self.tables[op]):
                raise InputError(f"the table {op} takes {len(self.tables[op])} value(s), not {len(args)}")
            for arg, kind in zip(args, self.tables[op], strict=True):
                self.expect(arg, kind)
            return "number"
        if op in FUNCTIONS and len(args) not in FUNCTIONS[op]:
            raise InputError(f"{op}() cannot take {len(args)} value(s)")
        if op == "known":
            self.kind_of(args[0])
            return "flag"
        logical = op in ("and", "or", "not")
        if op.isidentifier() and op not in FUNCTIONS and not logical and op != "neg":
            raise _unknown("function", op, [*FUNCTIONS, *self.tables])
        for arg in args:
            self.expect(arg, "flag" if logical else "number")
        return "flag" if logical or op in ("<", "<=", ">", ">=") else "number"

    def _check_choice(self, name: Expr, text: Expr) -> None:
        """A misspelt choice would make a condition quietly false for ever."""
        if isinstance(name, Name) and isinstance(text, Const) and name.name in self.choices:
            choices = self.choices[name.name]
            if text.value not in choices:
                raise InputError(f"{name.name} is never {text.value!r}; it is one of {', '.join(choices)}")


def _unknown(what: str, name: str, known: list[str]) -> InputError:
    near = [k for k in known if name.lower() in (k.lower(), k.lower().partition(".")[2])]
    near = near or get_close_matches(name, known, n=1)
    return InputError(f"unknown {what} '{name}'" + (f"; did you mean '{near[0]}'?" if near else "; check its spelling"))
