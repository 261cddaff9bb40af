"""Translates the formula of a FreeCAD Motion into one of ours.

The grammar is that of FreeCAD's solver. It differs from ours in one sign: a minus that follows an operator and
touches a number belongs to that number, so `2*-3^2` is 18. What FreeCAD cannot play but has only one meaning,
such as `exp` or capital letters, is read too.
"""

import ast
import re
from typing import NamedTuple

from .....core.errors import InputError
from .....core.laws.formula import Formula
from .....core.laws.formula_pieces import spline_repeats
from .....core.limits import MAX_FORMULA_CHARACTERS
from .integral import call, integral, numeral, value_of_constant

_TOKEN = re.compile(r"(?P<number>(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?)|(?P<word>[a-z]\w*)|\*\*|\S", re.ASCII)
_OPERATORS = {"+": ast.Add, "-": ast.Sub, "*": ast.Mult, "/": ast.Div}
_OUR_NAMES = {"arcsin": "asin", "arccos": "acos", "arctan": "atan"}
_PIECEWISE = (
    "Write 'piecewise' as piecewise(time, functions(f0, f1, f2), transitions(t1, t2)), "
    "with one function more than there are transitions."
)


class Translation(NamedTuple):
    text: str  # in the time since the start
    assumptions: list[str]


def translate(text: str, initial_value: float, start_time: float) -> Translation:
    """FreeCAD's `time` runs from `start_time`, and ours from zero."""
    if len(text) > MAX_FORMULA_CHARACTERS:
        raise InputError(f"It is longer than {MAX_FORMULA_CHARACTERS} characters. Shorten it.")
    # FreeCAD pastes the number in as text, with no brackets round a negative one.
    parser = _Parser(re.sub(r"\binitialvalue\b", repr(float(initial_value)), text.lower()))
    try:
        ours = re.sub(r" ([*/^]) ", r"\1", ast.unparse(parser.formula()).replace("**", "^"))
    except RecursionError:
        raise InputError("It is nested too deeply. Simplify it.") from None
    if start_time:
        ours = re.sub(r"\btime\b", f"(time + {float(start_time)!r})", ours)
    Formula(ours)
    return Translation(ours, list(dict.fromkeys(parser.assumptions)))


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = list(_TOKEN.finditer(text))[::-1]
        self.assumptions: list[str] = []

    def _take(self, *symbols: str) -> str | None:
        return self._tokens.pop()[0] if self._tokens and self._tokens[-1][0] in symbols else None

    def _unexpected(self) -> InputError:
        if not self._tokens:
            return InputError("It ends too early. Check its brackets.")
        rest = self._tokens[-1].string[self._tokens[-1].start() :]
        return InputError(
            f"It cannot be read from '{rest}' on. "
            "Check its brackets, write each product with *, and use a decimal point."
        )

    def formula(self) -> ast.expr:
        tree = self._sum()
        if self._tokens:  # FreeCAD would ignore the rest without a word, and play 2,5*time as 2
            raise self._unexpected()
        return tree

    def _sum(self) -> ast.expr:
        sign = self._take("+", "-")
        tree = ast.UnaryOp(ast.USub(), self._product()) if sign == "-" else self._product()
        while operator := self._take("+", "-"):
            tree = ast.BinOp(tree, _OPERATORS[operator](), self._product())
        return tree

    def _product(self) -> ast.expr:
        tree = self._power()
        while operator := self._take("*", "/"):
            tree = ast.BinOp(tree, _OPERATORS[operator](), self._power())
        return tree

    def _power(self) -> ast.expr:
        if not self._at_signed_number() and (sign := self._take("+", "-")):
            return ast.UnaryOp(ast.USub(), self._power()) if sign == "-" else self._power()
        base = self._operand()
        return ast.BinOp(base, ast.Pow(), self._power()) if self._take("^", "**") else base

    def _at_signed_number(self) -> bool:
        if len(self._tokens) < 2:
            return False
        digits, sign = self._tokens[-2:]
        return sign[0] in ("+", "-") and digits.lastgroup == "number" and sign.end() == digits.start()

    def _operand(self) -> ast.expr:
        if self._take("("):
            return self._closed(self._sum())
        sign = self._take("+", "-") or ""
        if not self._tokens or self._tokens[-1].lastgroup is None:
            raise self._unexpected()
        token = self._tokens.pop()
        if token.lastgroup == "number":
            if sign and token[0].startswith("."):
                raise InputError(f"FreeCAD misreads '{sign}{token[0]}'. Write {sign}0{token[0]}.")
            return numeral(float(sign + token[0].replace("d", "e")))
        if not self._take("("):
            return ast.Name(token[0])
        return self._function(_OUR_NAMES.get(token[0], token[0]))

    def _closed(self, tree: ast.expr) -> ast.expr:
        if not self._take(")"):
            raise self._unexpected()
        return tree

    def _function(self, name: str) -> ast.expr:
        arguments = [self._sum()]
        while self._take(","):
            arguments.append(self._sum())
        tree = self._closed(call(name, arguments))
        if name == "piecewise":
            return _piecewise(arguments)
        if name == "integral":
            return integral(arguments)
        if name == "spline":
            Formula(ast.unparse(tree))
            degree, *points = map(value_of_constant, arguments[1:])
            if degree > 1 and not spline_repeats(points[1::2]):
                self.assumptions.append("FreeCAD 1.1 cannot play its spline, whose ends are taken to be natural.")
        return tree


def _piecewise(arguments: list[ast.expr]) -> ast.expr:
    match arguments:
        case [
            variable,
            ast.Call(func=ast.Name(id="functions"), args=[first, *later]),
            ast.Call(func=ast.Name(id="transitions"), args=transitions),
        ] if len(later) == len(transitions):
            pairs = zip(transitions, later, strict=True)
            return call("piecewise", [variable, first, *(tree for pair in pairs for tree in pair)])
    raise InputError(_PIECEWISE)
