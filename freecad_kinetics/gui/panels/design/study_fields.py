"""The fields of a study, in which what is varied, shown, limited and made least is chosen from lists."""

import contextlib
import re
from functools import partial

from ....cad.interface import Analysis, StudyItem, Variable, variants
from ....core.design.bearing_life import PIN_FIGURES, fitted_pins
from ....core.design.impacts import IMPACT_FIGURES, joints_with_stops
from ....core.design.values import STATISTICS, figure_unit
from ....core.errors import InputError
from ....core.inner import columns_on_request
from ....core.results.result import Result
from ....formats import units
from ....formats.units import Dimension
from ....presentation.design_blocks import figure_title
from ...common import tr
from ...fields.amounts import amount_field, amount_text, caption, has_units
from ...fields.rows import Row, RowsField, kept_unless_changed, titled
from ...fields.typed_numbers import number_text
from ...fields.unit_systems import offered_units
from ...fields.widgets import ChoiceField, CountField, Field, Notify, side_by_side

# For the columns that a study most often asks for, the figure that it most often wants of each.
_USUAL_FIGURES = {"effort": "peak", "force": "peak", "transmission_angle": "min", "position": "range"}
_USUAL_FIGURES |= {"advantage": "min", "path_advantage": "min", "ratio": "peak"}
_OF_A_LINK = ("mass", "stress", "safety_factor", "buckling_factor")
_SIGNS = {"at most": "<=", "at least": ">=", "equal to": "="}


def _shown(variable: Variable, share: float = 1.0) -> tuple[float, str]:
    dimension = variable.dimension
    unit = offered_units(dimension)[0] if has_units(dimension) else dimension.si
    return share * variable.value / (units.unit_factor(unit, dimension, "") if has_units(dimension) else 1), unit


def _vary_field(analysis: Analysis, lines: list[str], notify: Notify) -> RowsField:
    titles, offers = {}, {}
    for name, title, variable in variants(analysis):
        (value, unit), ends = _shown(variable), sorted(_shown(variable, share) for share in (0.8, 1.2))
        titles[name] = f"{title} = {number_text(value, 4)} {unit}".strip()
        offers[titles[name]] = f"{name} = " + " : ".join([*(f"{end:.4g} {unit}".strip() for end, _ in ends), "9"])

    def make_row(line: str, changed: Notify) -> Row | None:
        name, _, text = (part.strip() for part in line.rpartition("="))
        try:
            dimension = Variable(analysis.Document, name).dimension
            low, high, *count = (part.strip() for part in text.split(":"))
            ends = [amount_field(name, dimension, end, changed) for end in (low, high)]
            steps = CountField(name, int(count[0]) if count else 0, changed)
        except (InputError, ValueError):
            return None
        fields = {caption(tr("from"), dimension): ends[0], caption(tr("to"), dimension): ends[1], tr("values"): steps}

        def reworded() -> str:
            return f"{name} = " + " : ".join(
                [*map(amount_text, ends), *([str(steps.value())] if steps.value() else [])]
            )

        return Row(titled(titles.get(name, name), fields), kept_unless_changed(line, [*ends, steps], reworded))

    return RowsField(tr("Add a dimension…"), offers, lines, make_row, notify)


def _figures(result: Result | None) -> dict[str, str]:
    """By title, the usual ones first."""
    if result is None:
        return {}
    ranks = {quantity: rank for rank, quantity in enumerate(_USUAL_FIGURES)}
    columns = [column for column in (*result, *columns_on_request(result)) if column != "time"]
    columns.sort(key=lambda column: ranks.get(column.rpartition(".")[2], len(ranks)))
    figures = {column: f"{column}.{_USUAL_FIGURES.get(column.rpartition('.')[2], 'peak')}" for column in columns}
    figures |= {name: name for link in result.mechanism.links for own in _OF_A_LINK if (name := f"{link.name}.{own}")}
    figures |= {
        name: name for joint in joints_with_stops(result) for own in IMPACT_FIGURES if (name := f"{joint}.{own}")
    }
    for pin in fitted_pins(result.mechanism):
        names = [f"{pin.name}.{name}" for name, own in PIN_FIGURES.items() if getattr(pin, own.key)]
        figures |= {name: name for name in names}
    return {_title(result, name): figure for name, figure in figures.items()} | {tr("whole mass"): "mass"}


def _title(result: Result | None, name: str) -> str:
    return figure_title(None if result is None else result.mechanism, name)


class _Figure(Field):
    """A figure of a column has a list of statistics."""

    def __init__(self, figure: str, notify: Notify) -> None:
        column, _, last = figure.rpartition(".")
        self.name = column if last in STATISTICS else figure
        self.statistic = ChoiceField(
            [(tr(name), name) for name in STATISTICS], last if last in STATISTICS else "peak", notify
        )
        super().__init__(self.statistic.widget, notify)
        self.has_statistic = last in STATISTICS

    def is_changed(self) -> bool:
        return self.statistic.is_changed()

    def value(self) -> str:
        return f"{self.name}.{self.statistic.value()}" if self.has_statistic else self.name

    def fields(self) -> dict[str, Field]:
        return {"": self} if self.has_statistic else {}


def _figure_row(result: Result | None, line: str, changed: Notify) -> Row:
    figure = _Figure(line.strip(), changed)
    return Row(titled(_title(result, figure.name), figure.fields()), figure.value)


def _limit_field(result: Result | None, figures: dict[str, str], lines: list[str], notify: Notify) -> RowsField:
    def dimension_of(figure: str) -> Dimension:
        if result is None:
            raise InputError("")
        return units.dimension_named(figure_unit(result, figure))

    def make_row(line: str, changed: Notify) -> Row | None:
        if (match := re.fullmatch(r"\s*(.+?)\s*(>=|<=|=)\s*([^<>=]+)", line)) is None:
            return None
        try:
            dimension = dimension_of(match[1])
            bound = amount_field(match[1], dimension, match[3], changed)
        except (InputError, ValueError, StopIteration):
            return None
        figure = _Figure(match[1], changed)
        sign = ChoiceField([(tr(words), sign) for words, sign in _SIGNS.items()], match[2], changed)
        fields = figure.fields() | {tr("is"): sign, caption(tr("value"), dimension): bound}
        line_of = kept_unless_changed(
            line, [figure, sign, bound], lambda: f"{figure.value()} {sign.value()} {amount_text(bound)}"
        )
        return Row(titled(_title(result, figure.name), fields), line_of)

    offers = {}
    for title, figure in figures.items():
        with contextlib.suppress(InputError, StopIteration):
            offers[title] = (
                f"{figure} {'>=' if figure.endswith(('.min', '_factor')) else '<='} 0 {dimension_of(figure).si}".strip()
            )
    return RowsField(tr("Add a limit…"), offers, lines, make_row, notify)


class _Least(Field):
    def __init__(self, result: Result | None, figures: dict[str, str], chosen: str, notify: Notify) -> None:
        saved = _Figure(chosen, notify)
        names = {title: _Figure(figure, notify) for title, figure in figures.items()}
        options = {"": tr("nothing: try them all")} | {figure.name: title for title, figure in names.items()}
        options.setdefault(saved.name, _title(result, saved.name))
        self._columns = {figure.name for figure in (saved, *names.values()) if figure.has_statistic}
        self.what, self.statistic = (
            ChoiceField([(title, name) for name, title in options.items()], saved.name, notify),
            saved.statistic,
        )
        super().__init__(side_by_side(self.what.widget, self.statistic.widget), notify)
        self.what.widget.setMinimumContentsLength(8)
        self.what.widget.setSizeAdjustPolicy(self.what.widget.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.what.widget.view().setMinimumWidth(self.what.widget.view().sizeHintForColumn(0))
        self.widget.layout().setStretch(0, 1)
        self.what.widget.currentIndexChanged.connect(self._show_statistic)
        self._show_statistic()

    def _show_statistic(self, *_: object) -> None:
        self.statistic.widget.setHidden(self.what.value() not in self._columns)

    def is_changed(self) -> bool:
        return self.what.is_changed() or self.statistic.is_changed()

    def value(self) -> str:
        name = str(self.what.value())
        return f"{name}.{self.statistic.value()}" if name in self._columns else name


def study_fields(analysis: Analysis, study: StudyItem, result: Result | None, notify: Notify) -> dict[str, Field]:
    figures = _figures(result)
    return {
        "Vary": _vary_field(analysis, study.Vary, notify),
        "Figures": RowsField(tr("Add a figure…"), figures, study.Figures, partial(_figure_row, result), notify),
        "Minimize": _Least(result, figures, study.Minimize, notify),
        "Limits": _limit_field(result, figures, study.Limits, notify),
    }
