"""Adds, gets and sets the properties of our document objects. FreeCAD's units stay in here: callers use SI."""

import math
from collections.abc import Iterable
from typing import Any, cast

import FreeCAD

from ...core.equations.scope import number
from ...core.errors import InputError, choices
from ...formats import units
from ...formats.units import Dimension, quantity
from ..host.shape_types import Unit
from ..host.types import DocumentObject, Vector
from .property_table import TYPES, Property, properties_of
from .types import has_rotary, kind_of

_SIGNED = ("Speed", "Acceleration", "Start", "Travel", "Magnitude", "Angle", "FreeAngle", "Middle", "Direction")
_LIMITS = ("Lower", "Upper")  # a wrong sign gets a fuller message when the model is read


def declared(obj: DocumentObject) -> dict[str, Property]:
    return {prop.name: prop for prop in TYPES[kind_of(obj)]}


def is_bound(obj: DocumentObject, name: str) -> bool:
    """Whether an expression sets the property, or a part of it."""
    return any(path.lstrip(".").partition(".")[0] == name for path, _ in obj.ExpressionEngine)


def internal_factor(dimension: Dimension) -> float:
    """FreeCAD keeps quantities in millimetres, kilograms, seconds and degrees."""
    length, _mass, _time, angle = dimension.powers
    return float(1000.0**length * (180 / math.pi) ** angle)


def freecad_unit(dimension: Dimension) -> Unit:
    length, mass, time, angle = dimension.powers
    return cast(Unit, FreeCAD.Units.Unit(length, mass, time, 0, 0, 0, 0, angle))


def dimension_of(obj: DocumentObject, prop: Property) -> Dimension | None:
    if isinstance(prop.dimension, Dimension | None):
        return prop.dimension
    assert has_rotary(obj)
    rotary, linear = prop.dimension
    return rotary if obj.Rotary else linear


def restore_units(obj: DocumentObject) -> None:
    """A plain quantity property does not save its unit."""
    for prop in TYPES[kind_of(obj)]:
        if (
            prop.type == "Quantity"
            and (dimension := dimension_of(obj, prop))
            and getattr(obj, prop.name).Unit != freecad_unit(dimension)
        ):
            value, is_used = getattr(obj, prop.name).Value, getattr(obj, f"Use{prop.name}", True)
            setattr(obj, prop.name, freecad_unit(dimension))
            setattr(obj, prop.name, value)
            if not is_used:  # setting a value switches it on
                setattr(obj, f"Use{prop.name}", False)


def _add_choices(obj: DocumentObject, prop: Property) -> None:
    """A document stores the choices that there were when it was saved."""
    stored, chosen = obj.getEnumerationsOfProperty(prop.name) or [], getattr(obj, prop.name)
    if set(stored) < set(prop.default) and chosen in prop.default:
        setattr(obj, prop.name, list(prop.default))
        setattr(obj, prop.name, chosen)


def add_properties(obj: DocumentObject, kind: str) -> None:
    """Add those that are missing, so that this also brings an older object up to date."""
    for prop in sorted(properties_of(kind), key=lambda prop: prop.group != "Base"):
        if prop.name in obj.PropertiesList:
            if prop.type == "Enumeration":
                _add_choices(obj, prop)
            continue
        obj.addProperty(f"App::Property{prop.type}", prop.name, prop.group, prop.tip, prop.flags)
        if prop.type == "Enumeration":
            setattr(obj, prop.name, list(prop.default))
        elif prop.default is not None:
            dimension = dimension_of(obj, prop)
            setattr(obj, prop.name, prop.default * internal_factor(dimension) if dimension else prop.default)
        if prop.optional:
            obj.addProperty(
                "App::PropertyBool", f"Use{prop.name}", prop.group, f"Use the {prop.name} that is given here"
            )
    restore_units(obj)


def get(obj: DocumentObject, name: str) -> Any:
    """In SI; None for an optional value that is not in use."""
    prop = declared(obj)[name]
    if prop.optional and not getattr(obj, f"Use{name}"):
        return None
    dimension = dimension_of(obj, prop)
    return getattr(obj, name) if dimension is None else getattr(obj, name).Value / internal_factor(dimension)


def to_si(value: object, dimension: Dimension, what: str) -> float:
    """From a number in SI, text with a unit, or a FreeCAD quantity."""
    if isinstance(value, FreeCAD.Units.Quantity):
        if value.Unit != freecad_unit(dimension):
            raise InputError(f"{what} is {value}. Give {dimension.name}.")
        return float(value.Value) / internal_factor(dimension)
    return number(quantity(value, dimension, what) if isinstance(value, str) else value, what)


def _internal_number(value: object, prop: Property, dimension: Dimension, what: str) -> float:
    in_si = number(to_si(value, dimension, what), what, least=None if prop.name in (*_SIGNED, *_LIMITS) else 0)
    if prop.type == "Angle":
        in_si = math.remainder(in_si, math.tau)
    return in_si * internal_factor(dimension)


def _option(wanted: str, options: tuple[str, ...], what: str) -> str:
    """In any case of letters, where that leaves no doubt."""
    spellings = {option.lower(): option for option in options} | {option: option for option in options}
    option = spellings.get(wanted) or spellings.get(wanted.lower())
    if option is None:
        raise InputError(f"{what} is '{wanted}'. {choices(wanted, options)}")
    return option


def _offset(given: Iterable[object], before: Vector, what: str) -> Vector:
    parts = [1000 * to_si(part, units.LENGTH, what) for part in given]
    for index, old in enumerate(before):
        if index < len(parts) and math.isclose(parts[index], old, rel_tol=1e-13):
            parts[index] = old  # a part that only went through another unit stays as it is
    return cast(Vector, FreeCAD.Vector(*parts))


def _evaluated(obj: DocumentObject, prop: Property, expression: str, what: str) -> object:
    try:
        value = obj.evalExpression(expression)
    except Exception:  # FreeCAD raises half a dozen kinds here
        raise InputError(f"{what}: the expression '{expression}' has no value. Check its names and units.") from None
    has_unit = isinstance(value, FreeCAD.Units.Quantity) and any(value.Unit.Signature)
    dimension = dimension_of(obj, prop)
    if dimension is not None and not has_unit:  # FreeCAD would take it in its own units, such as mN
        raise InputError(f"{what}: '{expression}' has no unit. Multiply it by one, as in: * 1 {dimension.si}.")
    if dimension is None and has_unit:
        raise InputError(f"{what}: '{expression}' has a unit. Give a plain number.")
    return value if has_unit else getattr(value, "Value", value)


def _bind(obj: DocumentObject, name: str, expression: str, what: str) -> None:
    try:
        obj.setExpression(name, expression)
    except Exception as error:
        raise InputError(f"{what} cannot follow '{expression}': {error}") from None


def put(obj: DocumentObject, name: str, value: Any) -> None:
    """Checks first, since FreeCAD would silently clamp or convert."""
    prop, what = declared(obj)[name], f"'{obj.Label}': {name}"
    is_number = dimension_of(obj, prop) is not None or prop.type == "Float"
    if is_number and isinstance(value, str) and value.startswith("="):
        put(obj, name, _evaluated(obj, prop, value[1:], what))
        _bind(obj, name, value[1:], what)
        return
    if is_number and is_bound(obj, name):  # or the next recompute would put the old value back
        obj.setExpression(name, None)
    if prop.optional and value is None:
        setattr(obj, f"Use{name}", False)
        return
    if (dimension := dimension_of(obj, prop)) is not None:
        value = _internal_number(value, prop, dimension, what)
    elif prop.type == "Enumeration":
        value = _option(str(value), prop.default, what)
    elif prop.type == "VectorDistance" and not isinstance(value, FreeCAD.Vector):
        value = _offset(value, getattr(obj, name), what)
    try:
        setattr(obj, name, value)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{what} cannot be {value!r}: {error}.") from None
    if prop.optional:
        setattr(obj, f"Use{name}", True)
