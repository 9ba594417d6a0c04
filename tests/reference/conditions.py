"""A `require` line, worked out on the oracle's model.

What has no finite value is NaN, and so is any comparison with it. `and` and `or` read from the left and stop as soon
as they know. A line is met only where it is true.
"""

import ast
import operator
from functools import reduce

import numpy as np

from tests.reference.oracle import at_most, below

_NOISE = 1e-12  # a limit of zero has no relative tolerance


def _at_most(a, b):
    return at_most(a, b) | (a - b <= _NOISE)


def _below(a, b):
    return below(a, b) & (b - a > _NOISE)


_OPERATIONS = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: operator.neg,
    ast.Not: lambda a: 1 - a,
    ast.LtE: _at_most,
    ast.GtE: lambda a, b: _at_most(b, a),
    ast.Lt: _below,
    ast.Gt: lambda a, b: _below(b, a),
    ast.Eq: lambda a, b: _at_most(a, b) & _at_most(b, a),
    ast.NotEq: lambda a, b: _below(a, b) | _below(b, a),
    "abs": np.abs,
    "sqrt": np.sqrt,
    "log": np.log,
    "exp": np.exp,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}


def _apply(operation, *values):
    result = _OPERATIONS[operation](*values) * 1.0
    known = reduce(np.logical_and, map(np.isfinite, [result, *values]))
    return np.where(known, result, np.nan)


def _choose(test, then, otherwise):
    return np.where(test == 1, then, np.where(test == 0, otherwise, np.nan))


def evaluate(formula, value_of):
    def visit(node):
        match node:
            case ast.Constant(number):
                return np.float64(number)
            case ast.Name() | ast.Attribute():
                return np.asarray(value_of(ast.unparse(node)), dtype=float)
            case ast.UnaryOp(op, operand):
                return _apply(type(op), visit(operand))
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]):
                return _apply(type(op), visit(left), visit(right))
            case ast.Call(ast.Name(function), arguments):
                return _apply(function, *map(visit, arguments))
            case ast.IfExp(test, then, otherwise):
                return _choose(visit(test), visit(then), visit(otherwise))
            case ast.BoolOp(ast.And(), tests):
                return reduce(lambda a, b: _choose(a, b, 0.0), map(visit, tests))
            case ast.BoolOp(ast.Or(), tests):
                return reduce(lambda a, b: _choose(a, 1.0, b), map(visit, tests))
        raise NotImplementedError(ast.unparse(node))

    with np.errstate(all="ignore"):
        return visit(ast.parse(formula, mode="eval").body)
