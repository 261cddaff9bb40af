"""Finds the design with the least of one figure, within limits on others."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..equations.scope import number, two
from ..errors import InputError
from ..model.mechanism import Mechanism
from ..progress import CancelledError, Progress
from ..vectors import Array
from .sweep import Builder, Design, Sweep, about_design, builder, evaluate

_MET = 1e-5  # a limit counts as met within this share of its size
_FAILED = 1e3


@dataclass(frozen=True, eq=False)
class Optimum:
    """`best` is the best design tried that meets every limit, or None. `history` has all that were tried."""

    best: Design | None
    history: Sweep

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.history.warnings


class _StopError(Exception):
    """Unwinds scipy's loop when the user cancels, or the budget is spent."""


class _Limit(NamedTuple):
    figure: str
    sign: int  # 1 for a least value, -1 for a greatest
    value: float

    def margin(self, design: Design) -> float:
        """As a share of the limit, and negative where it is missed."""
        return min(self.sign * (design.figures[self.figure] - self.value) / (abs(self.value) or 1.0), _FAILED)


def _checked_limits(limits: Mapping[str, tuple[float | None, float | None]]) -> list[_Limit]:
    checked = []
    for name, ends in limits.items():
        least, greatest = two(ends, f"The limits on '{name}'", "(least, greatest), with None for no limit")
        for sign, value in ((1, least), (-1, greatest)):
            if value is not None:
                checked.append(_Limit(name, sign, number(value, f"A limit on '{name}'")))
    return checked


class _Rank(NamedTuple):
    """Lower is better."""

    shortfall: float  # how far the limits are missed
    objective: float


def _counts(design: Design) -> bool:
    """A figure may have no value, as the life of a pin that does not turn."""
    return design.status == "ok" and not any(map(math.isnan, design.figures.values()))


class _Search:
    """Designs by their place in the unit cube, each analysed once."""

    def __init__(
        self,
        build: Builder,
        bounds: Mapping[str, tuple[float, float]],
        objective: str,
        limits: Mapping[str, tuple[float | None, float | None]],
        budget: int,
        progress: Progress | None,
    ) -> None:
        self._build, self._bounds, self._objective = build, bounds, objective
        self._budget, self._progress = budget, progress
        self._figures = list(dict.fromkeys([objective, *limits]))
        self._limits = _checked_limits(limits)
        self.tried: dict[tuple[float, ...], Design] = {}
        self.cancelled = False

    def design(self, place: Array) -> Design:
        key = tuple(np.clip(np.nan_to_num(place), 0, 1).tolist())
        if key not in self.tried:
            if len(self.tried) >= self._budget:
                raise _StopError
            values = {
                name: low + (high - low) * share
                for (name, (low, high)), share in zip(self._bounds.items(), key, strict=True)
            }
            self.tried[key] = evaluate(self._build, self._figures, values)
            if self._progress is not None and self._progress(len(self.tried), self._budget) is False:
                raise CancelledError
        return self.tried[key]

    def margins(self, design: Design) -> Array:
        if not _counts(design):
            return np.full(len(self._limits) + 1, -1.0)
        return np.array([1.0, *(limit.margin(design) for limit in self._limits)])

    def rank(self, design: Design) -> _Rank:
        if not _counts(design):
            return _Rank(math.inf, math.inf)
        return _Rank(max(float(-self.margins(design).min()) - _MET, 0.0), design.figures[self._objective])

    def best(self) -> Design | None:
        """Of those that meet every limit."""
        leaders = self.leaders()
        if not leaders or self.rank(self.tried[leaders[0]]).shortfall:
            return None
        return self.tried[leaders[0]]

    def leaders(self) -> list[tuple[float, ...]]:
        return sorted(
            (key for key, design in self.tried.items() if _counts(design)),
            key=lambda key: self.rank(self.tried[key]),
        )

    def descend(self, start: tuple[float, ...], method: str, options: dict[str, float]) -> None:
        from scipy.optimize import minimize  # noqa: PLC0415 - slow to import

        scale = abs(self.tried[start].figures[self._objective]) or 1.0

        def objective(place: Array) -> float:
            design = self.design(place)
            return design.figures[self._objective] / scale if _counts(design) else _FAILED

        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)  # scipy reports steps that it clips to the bounds
            constraints = {"type": "ineq", "fun": lambda place: self.margins(self.design(place))}
            minimize(
                objective,
                np.array(start),
                method=method,
                bounds=[(0, 1)] * len(start),
                constraints=constraints,
                options=options,
            )


def optimize(
    design: Mechanism | Builder,
    bounds: Mapping[str, tuple[float, float]],
    minimize: str,
    limits: Mapping[str, tuple[float | None, float | None]] | None = None,
    *,
    budget: int = 400,
    progress: Progress | None = None,
) -> Optimum:
    """Vary values within `bounds` for the least of the figure `minimize`, with other figures within `limits`.

    Names, `design` and `progress` are as for `sweep`. Equal limits hold a figure. The bounds are sampled
    evenly, and the best samples are refined by SLSQP and COBYLA, for at most `budget` designs. The result
    is the best design found, which need not be the best there is.
    """
    from scipy.stats import qmc  # noqa: PLC0415 - slow to import

    for name, ends in bounds.items():
        low, high = two(ends, f"The bounds of '{name}'", "(least, greatest)")
        number(high, f"The upper bound of '{name}'", above=number(low, f"The lower bound of '{name}'"))
    if not bounds or number(budget, "The budget", least=1) > 100_000:
        raise InputError(
            "There is nothing to vary, or too many designs to try. Give bounds, and a budget up to 100,000."
        )
    search = _Search(builder(design, bounds), bounds, minimize, limits or {}, budget, progress)
    try:
        for place in (
            np.full(len(bounds), 0.5),
            *qmc.Halton(len(bounds), scramble=False).random(min(12 * len(bounds), budget // 3)),
        ):
            search.design(place)
        for start in search.leaders()[:2]:
            search.descend(start, "SLSQP", {"eps": 1e-4, "ftol": 1e-9, "maxiter": 25})
        for start in search.leaders()[:1]:  # needs no slopes, so it gets along the ridges where two peaks are equal
            search.descend(start, "COBYLA", {"rhobeg": 0.02, "tol": 1e-6, "maxiter": 40 * len(bounds)})
    except _StopError:
        pass
    except (KeyboardInterrupt, CancelledError):
        search.cancelled = True
    designs = tuple(search.tried.values())
    if not search.cancelled and all(tried.status == "invalid" for tried in designs):
        raise InputError(f"No design within the bounds can be analysed. {designs[0].message}")
    return Optimum(search.best(), Sweep(designs, search.cancelled, about_design(design)))
