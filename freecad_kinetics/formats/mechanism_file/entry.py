"""One table of a mechanism file, read key by key with errors that name the key."""

from collections.abc import Iterable
from typing import Any

from ...core.equations.scope import two
from ...core.errors import InputError, choices
from ..numbers import is_number, read_numbers, tidy
from ..units import Dimension, quantity


def keyword(value: object, known: Iterable[str], what: str) -> str:
    word = tidy(value).lower().replace(" ", "_").replace("-", "_") if isinstance(value, str) else None
    if word is None or word not in known:
        raise InputError(f"{what} is {value!r}, which is not known. {choices(value, known)}")
    return word


def plain_number(value: object, what: str) -> float:
    if isinstance(value, str) and is_number(tidy(value)):
        return read_numbers([(what, tidy(value))], None, ".")[0]
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError(f"{what} is {value!r}. Give a plain number, with no unit.")
    return value


def flag(value: object, what: str) -> bool:
    return value if isinstance(value, bool) else keyword(value, ("true", "false"), what) == "true"


class Entry:
    """Keys match in any letter case."""

    def __init__(self, table: object, path: str) -> None:
        if not isinstance(table, dict):
            raise InputError(f"{path} is {table!r}. Give a table of keys, such as {{ key = value }}.")
        self.path = path
        self._values: dict[str, Any] = {}
        for key, value in table.items():
            plain = "center" if key.lower() == "centre" else key.lower()
            if plain in self._values:
                raise InputError(f"{self.name(key)} is given twice. Remove one.")
            self._values[plain] = value

    def name(self, key: str) -> str:
        return f"{self.path}.{key}" if self.path else key

    def allow(self, *keys: str) -> None:
        for key in self._values:
            if key not in keys:
                raise InputError(f"{self.name(key)} is not a known key. {choices(key, keys)}")

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def __getitem__(self, key: str) -> Any:
        if key not in self._values:
            raise InputError(f"{self.name(key)} is missing. Add it.")
        return self._values[key]

    def get(self, key: str, default: Any = None) -> Any:
        return self._values.get(key, default)

    def quantity(self, key: str, dimension: Dimension) -> float:
        return quantity(self[key], dimension, self.name(key))

    def flag(self, key: str) -> bool:
        return flag(self.get(key, False), self.name(key))

    def two(self, key: str, form: str) -> tuple[Any, Any]:
        return two(self[key], self.name(key), form)

    def named(self, key: str) -> dict[str, Any]:
        """A table whose keys are the user's own names."""
        table = self.get(key, {})
        if not isinstance(table, dict):
            raise InputError(
                f"{self.name(key)} is not a table. Write [{key}], and under it one NAME = ... on each line."
            )
        return table
