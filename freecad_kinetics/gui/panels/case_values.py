"""The field of a load case's values: each is chosen from a list, and kept as a line PATH = VALUE."""

from ...cad.interface import Analysis, CaseValues, LoadCaseItem
from ...core.errors import InputError
from ...formats.units import Dimension, unit_factor
from ..common import tr
from ..fields.amounts import amount_field, amount_text, caption, has_units
from ..fields.rows import Row, RowsField, kept_unless_changed, titled
from ..fields.typed_numbers import number_text
from ..fields.unit_systems import offered_units
from ..fields.widgets import Notify, TextField


def _in_usual_unit(value: float, dimension: Dimension) -> tuple[float, str]:
    if not has_units(dimension):
        return value, dimension.si
    unit = offered_units(dimension)[0]
    return value / unit_factor(unit, dimension, ""), unit


def _typed_row(line: str, changed: Notify) -> Row:
    text = TextField(line, tr("PATH = VALUE"), changed)
    text.widget.setToolTip(tr("Such as: links.Rod.center.x = 40 mm"))
    return Row(text.widget, text.widget.text)


def _amount_row(path: str, title: str, dimension: Dimension, line: str, changed: Notify) -> Row:
    amount = amount_field(path, dimension, line.rpartition("=")[2].strip(), changed)

    def reworded() -> str:
        if (text := amount_text(amount)).startswith("="):
            raise InputError(tr("{}: a load case takes no expression. Type a number.").format(path))
        return f"{path} = {text}"

    return Row(titled(title, {caption(tr("here"), dimension): amount}), kept_unless_changed(line, [amount], reworded))


def values_field(analysis: Analysis, case: LoadCaseItem, notify: Notify) -> RowsField:
    prompt, by_path = tr("Change a value…"), {tr("Another, by its path"): ""}
    try:
        values = CaseValues(analysis, case)
    except InputError:  # the panel says why
        return RowsField(prompt, by_path, case.Values, _typed_row, notify)
    titles, offers = {}, {}
    for path, title, value in values.usual():
        number, unit = _in_usual_unit(value, values.dimension(path))
        name = f"{title} = {number_text(number, 4)} {unit}".strip()
        titles[path] = tr("{} as written").format(name)
        offers[path if name in offers else name] = f"{path} = {number:.14g} {unit}".strip()

    def make_row(line: str, changed: Notify) -> Row:
        path = line.rpartition("=")[0].strip()
        try:
            return _amount_row(path, titles.get(path, path), values.dimension(path), line, changed)
        except (InputError, ValueError):
            return _typed_row(line, changed)

    return RowsField(prompt, offers | by_path, values.lines, make_row, notify)
