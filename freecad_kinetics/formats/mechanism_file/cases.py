"""The values of a load case as people type them: each by its path, and with its unit."""

from collections.abc import Iterator, Mapping

from ...core.cases.applying import require_acting, with_loads_of
from ...core.errors import InputError
from ...core.model.cases.load_case import LoadCase
from ...core.model.mechanism import Mechanism
from ..requests import path_dimension
from ..units import PLAIN, quantity
from .entry import plain_number


def _flat(table: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    """TOML makes tables of a path that has no quotes."""
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def read_values(written: Mechanism, case: LoadCase, typed: Mapping[str, object]) -> dict[str, float]:
    """In SI. They may name the loads of the `case`."""
    mechanism, values = with_loads_of(written, case), {}
    require_acting(written, case, dict(_flat(typed)))
    for path, value in _flat(typed):
        if path in values:
            raise InputError(f"'{path}' is given twice. Remove one.")
        dimension = path_dimension(mechanism, path)
        values[path] = plain_number(value, path) if dimension is PLAIN else quantity(value, dimension, path)
    return values


def write_values(mechanism: Mechanism, values: Mapping[str, float]) -> dict[str, str | float]:
    dimensions = {path: path_dimension(mechanism, path) for path in values}
    return {
        path: value if dimensions[path] is PLAIN else f"{value!r} {dimensions[path].si}"
        for path, value in values.items()
    }
