"""The keywords of the scripting interface, and how each one sets an analysis or an item."""

import contextlib
import uuid
from collections.abc import Iterable, Mapping
from typing import cast

from ..core.equations.scope import GROUND
from ..core.errors import InputError, choices
from ..formats.mechanism_file.writer import inline_text
from ..formats.units import LENGTH, Dimension
from .case_links import chosen_case, chosen_items, value_lines
from .host.geometry import MM
from .host.types import DocumentObject, is_document_object
from .modelling.free.speeds import speed_lines
from .modelling.joint_names import attach_to_joint, joint_name, set_locks
from .modelling.source import read
from .objects.corrections import joining_of
from .objects.lookup import analysis_of, items_of, source_of
from .objects.naming import forget_names, has_new_names
from .objects.properties import declared, put, to_si
from .objects.property_table import Property
from .objects.references import is_assembly, pick_edges, pick_place, store
from .objects.types import (
    CORRECTION_KINDS,
    Analysis,
    CamItem,
    CylinderItem,
    DriverItem,
    KineticsObject,
    PathItem,
    has_rotary,
    is_attached,
    is_cam,
    is_cylinder,
    is_driver,
    is_force,
    is_join,
    is_path,
    kind_of,
)
from .reading.linkage_found import Reference
from .reading.parts.shown import parts_in, with_containers_opened
from .reading.sketch.elements import is_sketch
from .reading.sketch.families import line_named
from .reading.sketch.named_values import find_object
from .running.renaming import record_new_names

_SUFFIX_OF_PLACE = {"at": "", "link": "", "start": "", "end": "2", "part": "", "first": "", "second": "2"}
_SUFFIX_OF_PLACE |= {"cam": "", "follower": "2"}
_FURTHER_PICKS = {"Force": ["along"], "Driver": ["along", "point", "handle"], "Path": ["path"]}


def keyword_of(name: str) -> str:
    """The keyword for a property: FreeLength is free_length."""
    if name in ("Link", "Link2"):  # since `link` picks what a torque or link properties are on
        return f"on_{name.lower()}"
    return "".join(f"_{letter.lower()}" if letter.isupper() else letter for letter in name)[1:]


def _keywords(obj: KineticsObject) -> dict[str, Property]:
    return {
        keyword_of(name): prop
        for name, prop in declared(obj).items()
        if not prop.flags and not name.startswith(("Reference", "Element"))
    }


def attachments(obj: KineticsObject) -> tuple[str, ...]:
    """The keywords that pick what it is on."""
    if kind_of(obj) in CORRECTION_KINDS:
        return ("first", "second") if is_join(obj) else ("part",)
    if is_cam(obj):
        return "cam", "follower"
    if hasattr(obj, "Reference2"):
        return "start", "end"
    if kind_of(obj) in ("Driver", "Resistance", "Friction", "Stop", "Bearing"):
        return ("joint",)
    if kind_of(obj) in ("Force", "PointMass", "NamedPoint", "Path"):
        return ("at",)
    return ("link",) if is_attached(obj) else ()


def _is_rotary(obj: KineticsObject, values: Mapping[str, object]) -> bool | None:
    """From the units of the values, where they have any."""
    for keyword, prop in _keywords(obj).items():
        if isinstance(prop.dimension, Dimension | None) or isinstance(values.get(keyword, 0), int | float):
            continue
        for rotary, dimension in zip((True, False), prop.dimension, strict=True):
            with contextlib.suppress(InputError):
                to_si(values[keyword], dimension, "")
                return rotary
    return None


def _lead_is_rotary(analysis: Analysis) -> bool:
    for driver in items_of(analysis, is_driver):
        if driver.Speed.Value or driver.Acceleration.Value or driver.Curve.strip():
            return driver.Rotary
    return True


def _attach(obj: KineticsObject, analysis: Analysis, keyword: str, picked: object) -> None:
    assert is_attached(obj)
    if keyword == "joint":
        attach_to_joint(obj, analysis, picked)
    elif is_join(obj) and (picked is None or (isinstance(picked, str) and picked.lower() == GROUND)):
        store(obj, Reference(name=GROUND), _SUFFIX_OF_PLACE[keyword])
    else:
        if kind_of(obj) in CORRECTION_KINDS and is_sketch(analysis.Source) and isinstance(picked, str):
            picked = line_named(analysis.Source, picked)
        store(obj, pick_place(source_of(analysis), picked), _SUFFIX_OF_PLACE[keyword])


def _listed_parts(analysis: Analysis, given: object) -> list[DocumentObject]:
    """From objects or their labels. A group that is added to the parts of an analysis is opened up."""
    listed: list[DocumentObject] = []
    for entry in given if isinstance(given, list | tuple) else [given]:
        obj = find_object(analysis.Document, entry) if isinstance(entry, str) else entry
        if not is_document_object(obj) or obj.Document is not analysis.Document:
            labels = [other.Label for other in analysis.Document.Objects]
            raise InputError(f"There is no part '{getattr(entry, 'Label', entry)}'. {choices(str(entry), labels)}")
        if is_assembly(analysis.Source):
            raise InputError(f"'{analysis.Source.Label}' has its own parts. Insert '{obj.Label}' into it instead.")
        is_kept_whole = obj in analysis.Parts or analysis.Source is not None or not analysis.Parts
        parts = [obj] if is_kept_whole else parts_in([obj])
        if not parts:
            raise InputError(f"'{obj.Label}' has no visible solid, and so is no part. Choose one that has.")
        listed += parts
    return with_containers_opened(listed)


def _as_sizes(keyword: str, value: object) -> object:
    """Teeth and radii are kept as text, but may be given as numbers too."""
    if isinstance(value, str):
        return value
    parts = value if isinstance(value, list | tuple) else [value]
    if keyword == "teeth":
        return ":".join(map(str, parts))
    return ":".join(f"{to_si(part, LENGTH, 'radii') / MM:.12g} mm" for part in parts)


def _speed_lines(analysis: Analysis, given: object) -> object:
    if isinstance(given, Mapping):
        by_name = {joint_name(joint): speed for joint, speed in given.items()}
        return speed_lines(analysis, by_name, lambda: read(analysis).reading)
    return given.splitlines() if isinstance(given, str) else given or []


def _require_one(values: Mapping[str, object], first: str, second: str) -> None:
    if values.get(first) and values.get(second):
        raise InputError(f"Both '{first}' and '{second}' are given. Give one of them.")


def _set_driver_points(driver: DriverItem, analysis: Analysis, values: Mapping[str, object]) -> Mapping[str, object]:
    """A point replaces its joint, and a handle its `by`, and the other way round. Returns what is left to set."""
    _require_one(values, "joint", "point")
    _require_one(values, "by", "handle")
    point, handle, rest = values.get("point"), values.get("handle"), dict(values)
    if point is not None or "joint" in values:
        driver.MovesPoint = point is not None
        store(driver, Reference() if point is None else pick_place(source_of(analysis), point), "Point")
    if point is not None:
        store(driver, Reference())
        driver.Rotary = False
        rest.pop("joint", None)
    if "handle" in values or "by" in values:
        driver.HasHandle = handle is not None
        store(driver, Reference() if handle is None else pick_place(source_of(analysis), handle), "Handle")
    return rest if handle is None else rest | {"by": []}


def _set_cylinder(cylinder: CylinderItem, values: Mapping[str, object]) -> Mapping[str, object]:
    """A slider replaces its two points, and the other way round. Returns what is left to set."""
    cylinder.Identity = cylinder.Identity or uuid.uuid4().hex
    for end in ("start", "end"):
        _require_one(values, "joint", end)
    if not values.get("joint"):
        return {**values, "joint": ""} if {"start", "end", "joint"} & values.keys() else values
    for suffix in ("", "2"):
        store(cylinder, Reference(), suffix)
    rest = {keyword: value for keyword, value in values.items() if keyword not in ("start", "end")}
    return rest | {"joint": joint_name(values["joint"])}


def _set_cam(cam: CamItem, values: Mapping[str, object]) -> Mapping[str, object]:
    """Its profile may be given as a dictionary. Returns what is left to set."""
    cam.Identity = cam.Identity or uuid.uuid4().hex
    if isinstance(slots := values.get("slots", 0), int) and slots and slots < 3:
        raise InputError(f"'{cam.Label}': Slots is {slots}. Give 3 or more, or 0 to have them counted.")
    if isinstance(profile := values.get("profile", ""), Mapping):
        joints = {key: joint_name(profile[key]) for key in ("of", "lifts") if key in profile}
        return {**values, "profile": inline_text({**profile, **joints})}
    return {**values, "profile": ""} if profile is None else values


def _set_path(path: PathItem, values: Mapping[str, object]) -> Mapping[str, object]:
    """A speed replaces its duration. Returns what is left to set."""
    if "path" in values:
        picks = pick_edges(path.Document, values["path"])
        path.ReferenceEdges, path.EdgeCount = [(target, [subname]) for target, subname in picks], len(picks)
    return {"duration": 0.0, **values} if "speed" in values else values


def apply_keywords(obj: KineticsObject, values: Mapping[str, object]) -> None:
    analysis, keywords = analysis_of(obj), _keywords(obj)
    assert analysis is not None
    known = [*keywords, *attachments(obj), "label", *_FURTHER_PICKS.get(kind_of(obj), ())]
    for keyword in values:
        if keyword not in known:
            raise InputError(f"{kind_of(obj)} has no setting '{keyword}'. {choices(keyword, known)}")
    if is_driver(obj):
        values = _set_driver_points(obj, analysis, values)
    elif is_cylinder(obj):
        values = _set_cylinder(obj, values)
    elif is_cam(obj):
        values = _set_cam(obj, values)
    elif is_path(obj):
        values = _set_path(obj, values)
    if "label" in values:
        obj.Label = cast(str, values["label"])
    for keyword in attachments(obj):
        if keyword in values:
            _attach(obj, analysis, keyword, values[keyword])
    if (is_force(obj) or is_driver(obj)) and (
        "along" in values or "angle" in values
    ):  # an angle replaces what was picked
        obj.IsAlong = values.get("along") is not None
        store(obj, pick_place(source_of(analysis), values["along"]) if obj.IsAlong else Reference(), "Along")
    if has_rotary(obj) and (rotary := _is_rotary(obj, values)) is not None:
        obj.Rotary = rotary
    elif obj is analysis and "travel" in values:
        analysis.Rotary = _lead_is_rotary(analysis)
    for keyword, value in values.items():
        if keyword == "locked" and not is_sketch(analysis.Source):
            set_locks(analysis, cast(Iterable[object], value))
        elif keyword in ("by", "ratios"):
            named = value if isinstance(value, list | tuple) else [value] if value else []
            put(obj, keywords[keyword].name, list(map(joint_name, named)))
            forget_names(obj, keywords[keyword].name)
        elif keyword == "speeds":
            put(obj, "Speeds", _speed_lines(analysis, value))
            forget_names(obj, "Speeds")
        elif keyword == "parts":
            analysis.Parts = _listed_parts(analysis, value)
        elif keyword == "case":
            analysis.Case = chosen_case(analysis, value)
        elif keyword in ("without", "also"):
            put(obj, keywords[keyword].name, chosen_items(analysis, keyword, value))
        elif keyword in ("teeth", "radii"):
            put(obj, keywords[keyword].name, _as_sizes(keyword, value))
        elif keyword in keywords:
            name = "Held" if keyword == "locked" else keywords[keyword].name
            put(obj, name, value_lines(value) if keyword == "values" else value)
            forget_names(obj, name)  # also if the text is as before, which FreeCAD may not count as a change
    if is_join(obj):
        joining_of(obj)  # refuses teeth and radii that make no sense
    if has_new_names(obj):
        record_new_names(analysis)
