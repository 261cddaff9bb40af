"""Formulas: parsed to a tree, never run as code, and differentiated exactly."""

import ast
import math
import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..equations.scope import number
from ..errors import InputError, choices, in_context
from ..limits import MAX_FORMULA_CHARACTERS, MAX_FORMULA_DEPTH
from ..vectors import Array, Jet, Rows, add, is_zero, spread, times
from .formula_pieces import piecewise, rampstep, spline

_CONSTANTS = {"pi": math.pi, "e": math.e}
# Each function's value and its first two derivatives.
_FUNCTIONS: dict[str, Callable[[Rows], Jet]] = {
    "sin": lambda x: Jet(np.sin(x), np.cos(x), -np.sin(x)),
    "cos": lambda x: Jet(np.cos(x), -np.sin(x), -np.cos(x)),
    "tan": lambda x: Jet(np.tan(x), np.cos(x) ** -2, 2 * np.tan(x) / np.cos(x) ** 2),
    "asin": lambda x: Jet(np.arcsin(x), (1 - x * x) ** -0.5, x * (1 - x * x) ** -1.5),
    "acos": lambda x: Jet(np.arccos(x), -((1 - x * x) ** -0.5), -x * (1 - x * x) ** -1.5),
    "atan": lambda x: Jet(np.arctan(x), 1 / (1 + x * x), -2 * x / (1 + x * x) ** 2),
    "sinh": lambda x: Jet(np.sinh(x), np.cosh(x), np.sinh(x)),
    "cosh": lambda x: Jet(np.cosh(x), np.sinh(x), np.cosh(x)),
    "tanh": lambda x: Jet(np.tanh(x), np.cosh(x) ** -2, -2 * np.tanh(x) / np.cosh(x) ** 2),
    "exp": lambda x: Jet(np.exp(x), np.exp(x), np.exp(x)),
    "ln": lambda x: Jet(np.log(x), 1 / x, -1 / x**2),
    "log10": lambda x: Jet(np.log10(x), 1 / (x * math.log(10)), -1 / (x * x * math.log(10))),
    "sqrt": lambda x: Jet(np.sqrt(x), 0.5 * x**-0.5, -0.25 * x**-1.5),
    "abs": lambda x: Jet(np.abs(x), np.where(x < 0, -1.0, 1.0), 0.0),
}


def _chain(outer: Jet, inner: Jet) -> Jet:
    curvature = add(times(outer.acceleration, inner.rate**2), times(outer.rate, inner.acceleration))
    return Jet(outer.value, times(outer.rate, inner.rate), curvature)


def _sum(a: Jet, b: Jet, sign: float = 1.0) -> Jet:
    return Jet(a.value + sign * b.value, add(a.rate, b.rate, sign), add(a.acceleration, b.acceleration, sign))


def _product(a: Jet, b: Jet) -> Jet:
    rate = add(times(a.rate, b.value), times(a.value, b.rate))
    curvature = add(add(times(a.acceleration, b.value), times(a.value, b.acceleration)), times(a.rate, b.rate), 2.0)
    return Jet(a.value * b.value, rate, curvature)


def _power(base: Jet, exponent: Jet) -> Jet:
    if is_zero(exponent.rate) and is_zero(exponent.acceleration):
        x, n = base.value, exponent.value
        return _chain(Jet(x**n, times(n, x ** (n - 1)), times(n * (n - 1), x ** (n - 2))), base)
    logarithm = _product(exponent, _chain(_FUNCTIONS["ln"](base.value), base))
    return _chain(_FUNCTIONS["exp"](logarithm.value), logarithm)


def _either(first: Rows, a: Jet, b: Jet) -> Jet:
    return Jet(*(np.where(first, of_a, of_b) for of_a, of_b in zip(a, b, strict=True)))


_OPERATORS: dict[type, Callable[[Jet, Jet], Jet]] = {
    ast.Add: _sum,
    ast.Sub: lambda a, b: _sum(a, b, -1.0),
    ast.Mult: _product,
    ast.Div: lambda a, b: _product(a, _power(b, Jet(np.float64(-1)))),
    ast.Pow: _power,
}
_TWO_ARGUMENTS: dict[str, Callable[[Jet, Jet], Jet]] = {
    "min": lambda a, b: _either(np.isnan(a.value) | (a.value <= b.value), a, b),
    "max": lambda a, b: _either(np.isnan(a.value) | (a.value >= b.value), a, b),
    "pow": _power,
}


class _InPieces(NamedTuple):
    function: Callable[[Sequence[Jet]], Jet]
    transitions: slice  # the arguments that are values of the first one at which its pieces meet


_IN_PIECES = {
    "piecewise": _InPieces(piecewise, slice(2, None, 2)),
    "rampstep": _InPieces(rampstep, slice(1, None, 2)),
    "spline": _InPieces(spline, slice(2, None, 2)),
}


def _evaluate(node: ast.expr, variables: Mapping[str, Jet], depth: int = 0) -> Jet:
    """The jet of a tree. Whatever is not arithmetic on known names raises `InputError`."""
    if depth > MAX_FORMULA_DEPTH:
        raise InputError(f"it is nested more than {MAX_FORMULA_DEPTH} deep. Simplify it, or use a table.")

    def inner(child: ast.expr) -> Jet:
        return _evaluate(child, variables, depth + 1)

    match node:
        case ast.Constant(value=int() | float() as value):
            return Jet(np.float64(number(value, "a number in it")))
        case ast.Name(id=name) if name in variables:
            return variables[name]
        case ast.Name(id=name) if name in _CONSTANTS:
            return Jet(np.float64(_CONSTANTS[name]))
        case ast.Name(id="position" | "velocity" as name):
            raise InputError(f"it uses '{name}', but of no joint. Name the joint in 'of'.")
        case ast.Name(id=name):
            raise InputError(f"'{name}' is not known. {choices(name, [*variables, *_CONSTANTS])}")
        case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign):
            return _sum(Jet(0.0), inner(node.operand), -1.0 if isinstance(sign, ast.USub) else 1.0)
        case ast.BinOp() if type(node.op) in _OPERATORS:
            return _OPERATORS[type(node.op)](inner(node.left), inner(node.right))
        case ast.Call(func=ast.Name(id=name), args=[argument], keywords=[]) if name in _FUNCTIONS:
            jet = inner(argument)
            return _chain(_FUNCTIONS[name](jet.value), jet)
        case ast.Call(func=ast.Name(id=name), args=[a, b], keywords=[]) if name in _TWO_ARGUMENTS:
            return _TWO_ARGUMENTS[name](inner(a), inner(b))
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]) if name in _IN_PIECES:
            return _IN_PIECES[name].function([inner(argument) for argument in arguments])
        case ast.Call(func=ast.Name(id=name)) if name in _FUNCTIONS or name in _TWO_ARGUMENTS:
            raise InputError(f"'{name}' takes {'one value' if name in _FUNCTIONS else 'two values'}.")
        case ast.Call(func=ast.Name(id="log")):
            raise InputError("'log' could have either base. Use 'ln' or 'log10'.")
        case ast.Call(func=ast.Name(id=name)):
            known = [*_FUNCTIONS, *_TWO_ARGUMENTS, *_IN_PIECES]
            raise InputError(f"'{name}' is not a known function. {choices(name, known)}")
    raise InputError("only numbers with a decimal point, + - * / ^, brackets and functions may be used.")


@lru_cache(maxsize=64)
def _parse(text: str) -> ast.expr:
    source = re.sub(r"\s+", " ", text.lower()).strip()
    for typed, meant in (("^", "**"), ("π", "pi"), ("·", "*"), ("×", "*"), ("−", "-"), ("²", "**2"), ("³", "**3")):
        source = source.replace(typed, meant)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.parse(source.replace("#", "?"), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError("it cannot be read. Check its brackets, and write each product with *.") from None


@dataclass(frozen=True)
class Formula:
    """`scale` times a formula in `time` (s) and, in a load, the `position` and `velocity` of the joint `of`, in SI."""

    text: str
    scale: float = 1.0
    of: str | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.text, str):
            raise InputError(f"A formula is {self.text!r}. Give it as text.")
        if len(self.text) > MAX_FORMULA_CHARACTERS:
            raise InputError(f"A formula is longer than {MAX_FORMULA_CHARACTERS} characters. Use a table.")
        number(self.scale, f"Formula '{self.text}': scale")
        try:
            self._values(np.ones(1), np.ones(1))
        except InputError as error:
            raise in_context(error, f"Formula '{self.text}'") from None

    @property
    def _names(self) -> set[str]:
        """Of its variables, constants and functions."""
        return {node.id for node in ast.walk(_parse(self.text)) if isinstance(node, ast.Name)}

    def _jet(self, variables: Mapping[str, Jet], rows: int) -> Jet:
        with np.errstate(all="ignore"):
            return Jet(*(spread(self.scale * part, rows) for part in _evaluate(_parse(self.text), variables)))

    def _values(self, time: Array, position: Array | None, velocity: Rows = 0.0) -> Rows:
        variables = {"time": Jet(time)}
        if self.of:
            variables |= {"position": Jet(position), "velocity": Jet(velocity + np.float64(0))}
        return self._jet(variables, len(time)).value

    def _motion(self, time: Array) -> Jet:
        return self._jet({"time": Jet(time, 1.0)}, len(time))

    def _scaled(self, factor: float) -> "Formula":
        return replace(self, scale=factor * self.scale)

    def _knots(self) -> Array:
        return np.zeros(0)

    def _within_pieces(self, time: Array) -> Array:
        """The instants between these at which pieces meet, and one inside each piece, however short it is."""
        variables, meetings = {"time": Jet(time)}, [np.zeros(0)]
        for node in ast.walk(_parse(self.text)):
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in _IN_PIECES:
                transitions = _IN_PIECES[node.func.id].transitions
                variable = _evaluate(node.args[0], variables).value
                for transition in node.args[transitions]:
                    past = spread(variable - _evaluate(transition, variables).value, len(time))
                    rows = np.flatnonzero((past[:-1] < 0) & (past[1:] >= 0) | (past[:-1] >= 0) & (past[1:] < 0))
                    share = past[rows] / (past[rows] - past[rows + 1])
                    meetings.append(time[rows] + share * (time[rows + 1] - time[rows]))
        instants = np.unique(np.concatenate(meetings))
        return np.union1d(instants, (instants[:-1] + instants[1:]) / 2)
