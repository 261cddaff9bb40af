"""Works out the `integral` in the formula of a FreeCAD Motion, as polynomials in pieces."""

import ast
import math
import operator
from bisect import bisect_right
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from .....core.errors import InputError
from .....core.inner import motion_at
from .....core.laws.formula import Formula

_HIGHEST_DEGREE = 16
_OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul}


class _Pieces(NamedTuple):
    """One polynomial before the first of the rising `transitions`, and one from each of them on."""

    transitions: list[float]
    polynomials: list[Polynomial]

    def at(self, x: float) -> Polynomial:
        return self.polynomials[bisect_right(self.transitions, x)]


def numeral(value: float) -> ast.expr:
    if value < 0:
        return ast.UnaryOp(ast.USub(), numeral(-value))
    return ast.Constant(int(value) if value < 1e15 and value == int(value) else float(value))


def call(function: str, arguments: Sequence[ast.expr]) -> ast.expr:
    return ast.Call(ast.Name(function), list(arguments), [])


def value_of_constant(tree: ast.expr) -> float:
    return float(motion_at(Formula(ast.unparse(tree)), np.zeros(1))[0][0])


def integral(arguments: Sequence[ast.expr]) -> ast.expr:
    """Of `variable, integrand`. As in FreeCAD it is continuous, and its first piece is zero where the variable is."""
    if len(arguments) != 2 or not _varies(arguments[0]):
        raise InputError("Write 'integral' as integral(time, what to integrate).")
    variable, integrand = arguments
    Formula(ast.unparse(integrand))
    with np.errstate(all="ignore"):
        pieces = _pieces(integrand, variable)
        area = pieces.polynomials[0].integ()
        written = [variable, _written(area, variable)]
        for transition, polynomial in zip(pieces.transitions, pieces.polynomials[1:], strict=True):
            area = polynomial.integ(lbnd=transition, k=area(transition))
            written += [numeral(transition), _written(area, variable)]
    return call("piecewise", written) if pieces.transitions else written[1]


def _varies(tree: ast.expr) -> bool:
    return any(isinstance(node, ast.Name) and node.id == "time" for node in ast.walk(tree))


def _pieces(tree: ast.expr, variable: ast.expr) -> _Pieces:
    def is_variable(other: ast.expr) -> bool:
        return ast.dump(other) == ast.dump(variable)

    if is_variable(tree):
        return _Pieces([], [Polynomial([0.0, 1.0])])
    if not _varies(tree):
        return _Pieces([], [Polynomial([value_of_constant(tree)])])
    match tree:
        case ast.UnaryOp():
            return _each(_pieces(tree.operand, variable), operator.neg)
        case ast.BinOp(op=ast.Div(), right=divisor) if not _varies(divisor) and value_of_constant(divisor):
            return _each(_pieces(tree.left, variable), lambda polynomial: polynomial / value_of_constant(divisor))
        case ast.BinOp(op=ast.Pow(), right=ast.Constant(value=int(power))):
            base = _pieces(tree.left, variable)
            if power * max(1, *(polynomial.degree() for polynomial in base.polynomials)) <= _HIGHEST_DEGREE:
                return _each(base, lambda polynomial: polynomial**power)
        case ast.BinOp() if type(tree.op) in _OPERATORS:
            left, right = _pieces(tree.left, variable), _pieces(tree.right, variable)
            combine = _OPERATORS[type(tree.op)]
            return _cut([*left.transitions, *right.transitions], lambda x: combine(left.at(x), right.at(x)))
        case ast.Call(func=ast.Name(id="rampstep"), args=[first, *ends]) if is_variable(first):
            x0, y0, x1, y1 = map(value_of_constant, ends)
            slope = (y1 - y0) / (x1 - x0) if x1 > x0 else 0.0
            lines = [Polynomial([y0]), Polynomial([y0 - slope * x0, slope]), Polynomial([y1])]
            return _joined([x0, x1], [_Pieces([], [line]) for line in lines])
        case ast.Call(func=ast.Name(id="piecewise"), args=[first, *rest]) if is_variable(first):
            if not any(map(_varies, rest[1::2])):
                parts = [_pieces(piece, variable) for piece in rest[::2]]
                return _joined([value_of_constant(transition) for transition in rest[1::2]], parts)
    raise InputError(
        f"'integral' takes polynomials, ramps and pieces of them, and not {ast.unparse(tree)}. "
        "Write the integral out as a formula."
    )


def _each(pieces: _Pieces, change: Callable[[Polynomial], Polynomial]) -> _Pieces:
    return _Pieces(pieces.transitions, [change(polynomial) for polynomial in pieces.polynomials])


def _cut(transitions: list[float], polynomial_from: Callable[[float], Polynomial]) -> _Pieces:
    rising = sorted(set(transitions))
    return _Pieces(rising, [polynomial_from(x) for x in (-math.inf, *rising)])


def _joined(ends: list[float], parts: list[_Pieces]) -> _Pieces:
    """At each x, the first part whose end has not been reached, or else the last."""

    def polynomial_from(x: float) -> Polynomial:
        return next((part for part, end in zip(parts, ends, strict=False) if x < end), parts[-1]).at(x)

    return _cut([*ends, *(x for part in parts for x in part.transitions)], polynomial_from)


def _written(polynomial: Polynomial, variable: ast.expr) -> ast.expr:
    """In Horner's form."""
    highest, *lower = polynomial.coef[::-1]
    tree = numeral(highest)
    for coefficient in lower:
        tree = ast.BinOp(tree, ast.Mult(), variable)
        if coefficient:
            tree = ast.BinOp(tree, ast.Add(), numeral(coefficient))
    return tree
