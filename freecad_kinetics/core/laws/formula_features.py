"""What a formula's tree tells that samples of it may miss: what repeats in it, and where something happens."""

import ast
import math
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from ..vectors import Array, Jet
from .formula import _IN_PIECES, Formula, _evaluate, _parse
from .formula_pieces import _fit, spline_repeats

_WAVES = ("sin", "cos", "tan")


def _variables(time: Array, position: Array | None) -> dict[str, Jet]:
    if position is None:
        return {"time": Jet(time)}
    return {"time": Jet(time), "position": Jet(position), "velocity": Jet(np.float64(1))}  # any will do


def _called(node: ast.AST) -> str:
    return node.func.id if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) else ""


def _period(node: ast.AST) -> float | None:
    """In its first argument, of a call that repeats."""
    if _called(node) in _WAVES:
        return math.tau
    if isinstance(node, ast.Call) and _called(node) == "spline":
        points = [float(_evaluate(argument, {}).value) for argument in node.args[2:]]
        if spline_repeats(points[1::2]):
            return points[-2] - points[0]
    return None


def _outermost(node: ast.AST) -> Iterator[ast.AST]:
    """The names and the repeating calls that are inside no repeating call."""
    if isinstance(node, ast.Name) or _period(node) is not None:
        yield node
    else:
        for child in ast.iter_child_nodes(node):
            yield from _outermost(child)


def bare_variables(formula: Formula) -> set[str]:
    """Those that it uses outside any sine or the like, so that it does not repeat while they grow."""
    names = {node.id for node in _outermost(_parse(formula.text)) if isinstance(node, ast.Name)}
    return names & {"time", "position"}


def phases(formula: Formula, time: Array, position: Array | None) -> list[Array]:
    """How many periods each sine or the like has gone through."""
    variables, found = _variables(time, position), []
    for node in ast.walk(_parse(formula.text)):
        if isinstance(node, ast.Call) and (period := _period(node)) is not None:
            argument = _evaluate(node.args[0], variables).value
            if np.ndim(argument):
                found.append(argument / period)
    return found


def has_falling_transitions(formula: Formula) -> bool:
    """Pieces are looked for in rising order, so one after a higher transition is never reached."""
    variables = _variables(np.arange(2.0), np.arange(2.0))
    for node in ast.walk(_parse(formula.text)):
        if isinstance(node, ast.Call) and (name := _called(node)) in _IN_PIECES:
            transitions = [_evaluate(part, variables).value for part in node.args[_IN_PIECES[name].transitions]]
            if not any(map(np.ndim, transitions)) and (np.diff(transitions) < 0).any():
                return True
    return False


def splines(formula: Formula) -> Iterator[tuple[Array, Array, Callable[[Array], Array]]]:
    """The points of each, and its curve."""
    for node in ast.walk(_parse(formula.text)):
        if isinstance(node, ast.Call) and _called(node) == "spline":
            degree, *points = (float(_evaluate(argument, {}).value) for argument in node.args[1:])
            xs, ys = tuple(points[::2]), tuple(points[1::2])
            yield np.array(xs), np.array(ys), _fit(degree, xs, ys)


def switches(formula: Formula, time: Array, position: Array | None) -> list[Array]:
    """Values that change sign at its corners and steps, and in the middle of its pulses."""
    variables = _variables(time, position)
    found = (value for node in ast.walk(_parse(formula.text)) for value in _switches_of(node, variables))
    return [value for value in found if np.ndim(value)]


def _switches_of(node: ast.AST, variables: Mapping[str, Jet]) -> Iterator[Array]:
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        yield _evaluate(node, variables).value
    if not isinstance(node, ast.Call):
        return
    name, first = _called(node), _evaluate(node.args[0], variables).value
    if name in _IN_PIECES:
        for transition in node.args[_IN_PIECES[name].transitions]:
            yield first - _evaluate(transition, variables).value
    elif name in ("min", "max"):
        yield first - _evaluate(node.args[1], variables).value
    elif name in _WAVES:  # at the crests too, where a high power of one makes a pulse
        yield np.sin(2 * first)
