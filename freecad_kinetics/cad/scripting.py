"""The scripting interface. The workbench's commands call only this."""

import contextlib
from typing import Any

from ..core.errors import InputError, choices
from ..core.model.mechanism import Mechanism
from ..formats import units
from .host.types import is_joint
from .modelling.joint_names import joint_reference, set_locks
from .modelling.model import read, understand
from .objects.lifecycle import create, repair, transaction
from .objects.lookup import analysis_of, items
from .objects.naming import forget_names, has_new_names
from .objects.properties import TYPES, Property, declared, kind_of, put, to_si
from .objects.references import as_parameter, is_assembly, pick_place, reference, store
from .reading.sketch.elements import is_sketch
from .running.renaming import record_new_names

_PLACES = {"at": "", "link": "", "start": "", "end": "2"}


def keyword_of(name: str) -> str:
    """The keyword for a property: FreeLength is free_length."""
    return "".join(f"_{letter.lower()}" if letter.isupper() else letter for letter in name)[1:]


def _keywords(obj: Any) -> dict[str, Property]:
    # The Link property is `on_link`, since `link` picks what a torque or link properties are on.
    settable = [
        one for one in declared(obj).values() if not one.flags and not one.name.startswith(("Reference", "Element"))
    ]
    return {"on_" * (one.name in ("Link", "Link2")) + keyword_of(one.name): one for one in settable}


def attachments(obj: Any) -> tuple[str, ...]:
    kind = kind_of(obj)
    if hasattr(obj, "Reference2"):
        return "start", "end"
    return (
        ("joint",)
        if kind in ("Driver", "Resistance", "Friction")
        else ("at",)
        if kind == "Force"
        else ("link",) * hasattr(obj, "Reference")
    )


def _is_rotary(obj: Any, values: dict[str, Any]) -> bool | None:
    """From the units of the values, where they have any."""
    for keyword, one in _keywords(obj).items():
        if not isinstance(one.dimension, units.Dimension | None) and not isinstance(
            values.get(keyword, 0), int | float
        ):
            for rotary, dimension in zip((True, False), one.dimension, strict=True):
                with contextlib.suppress(InputError):
                    to_si(values[keyword], dimension, "")
                    return rotary
    return None


def _attach_to_joint(item: Any, analysis: Any, joint: Any) -> None:
    store(item, joint_reference(analysis, joint, may_be_parameter=kind_of(item) == "Driver" and not analysis.Declared))
    picked, rotary = reference(item), None
    # The model may not be readable yet, for want of a lock or of another driver. Running checks again.
    with contextlib.suppress(InputError):
        reading = read(analysis)[0]
        control = as_parameter(picked) if is_sketch(analysis.Source) and kind_of(item) == "Driver" else None
        found = reading.joint(
            picked._replace(name=reading.controls[control.text].joint, key="") if control else picked, ""
        )
        rotary = found.rotary
        if is_sketch(analysis.Source) and control is None:
            item.Key = found.key
    if rotary is None and is_joint(picked.target):
        rotary = picked.target.JointType != "Slider"
    if rotary is not None and hasattr(item, "Rotary"):
        item.Rotary = rotary


def _apply(obj: Any, values: dict[str, Any]) -> None:
    analysis, keywords = analysis_of(obj), _keywords(obj)
    for key in values:
        if key not in (*keywords, *attachments(obj), "label"):
            raise InputError(
                f"{kind_of(obj)} has no setting '{key}'. {choices(key, [*keywords, *attachments(obj), 'label'])}"
            )
    if "label" in values:
        obj.Label = values["label"]
    for key in attachments(obj):
        if key == "joint" and key in values:
            _attach_to_joint(obj, analysis, values[key])
        elif key in values:
            store(obj, pick_place(analysis.Source, values[key]), _PLACES[key])
    if hasattr(obj, "Rotary") and (rotary := _is_rotary(obj, values)) is not None:
        obj.Rotary = rotary
    elif obj is analysis and "travel" in values:
        moving = [d for d in items(analysis, "Driver") if d.Speed.Value or d.Acceleration.Value or d.Curve.strip()]
        obj.Rotary = moving[0].Rotary if moving else True
    for key, value in values.items():
        if key == "locked" and is_assembly(obj.Source):
            set_locks(obj, value)
        elif key in keywords:
            name = "Held" if key == "locked" else keywords[key].name
            put(obj, name, value)
            forget_names(obj, name)  # also if the text is as before, which FreeCAD may not count as a change
    if has_new_names(obj):
        record_new_names(analysis)


def edit(obj: Any, **values: Any) -> None:
    """Change an analysis or one of its items, with the keywords that made it. If one is refused, nothing changes."""
    if kind_of(obj) not in TYPES or analysis_of(obj) is None:
        raise InputError(
            f"{getattr(obj, 'Label', obj)!r} is not a Kinetics analysis, or an item of one. Give one that is."
        )
    repair(obj.Document)
    names = ["Label", *sorted(declared(obj), key=lambda name: (name != "Rotary", name.startswith("Key")))]
    names += [name for name in obj.PropertiesList if name.startswith("Use")]
    names.append("Names")  # last, since putting text back clears it
    before = {name: getattr(obj, name) for name in names}
    with transaction(obj.Document, f"Edit {obj.Label}"):
        try:
            _apply(obj, values)
        except InputError:
            for name, value in before.items():  # without the GUI there may be no undo to do this
                if repr(getattr(obj, name)) != repr(value):
                    setattr(obj, name, value)
            raise


def _new(document: Any, kind: str, analysis: Any, values: dict[str, Any]) -> Any:
    with transaction(document, f"Add {kind}"):
        obj = create(document, kind, analysis)
        try:
            _apply(obj, values)
        except InputError:
            document.removeObject(obj.Name)
            raise
    return obj


def new_analysis(source: Any, **settings: Any) -> Any:
    """A new analysis of an assembly or a sketch.

    Here and in each `add_` function, keywords set the object's properties: `free_length` sets FreeLength.
    A quantity is a number in SI, text with a unit, or a FreeCAD quantity. docs/scripting.md lists them.
    """
    if not hasattr(source, "TypeId") or not (is_assembly(source) or is_sketch(source)):
        raise InputError(
            f"{getattr(source, 'Label', source)!r} is neither an assembly nor a sketch. Choose one that is."
        )
    return _new(source.Document, "Analysis", None, {"source": source} | settings)


def add(analysis: Any, kind: str, **values: Any) -> Any:
    if kind_of(analysis) != "Analysis" or analysis.Source is None:
        raise InputError(
            f"{getattr(analysis, 'Label', analysis)!r} is not an analysis with a source. Make one with new_analysis."
        )
    repair(analysis.Document)
    return _new(analysis.Document, kind, analysis, values)


def add_driver(analysis: Any, joint: Any, speed: Any = 0.0, **values: Any) -> Any:
    """`joint` is a joint or its label. For a sketch: a joint's name, or a value as an expression spells it."""
    return add(analysis, "Driver", joint=joint, speed=speed, **values)


def add_force(analysis: Any, at: Any, magnitude: Any = 0.0, **values: Any) -> Any:
    """`at` is a part, (object, subname), or a name such as "Crank.Edge3" or "Line2.end"."""
    return add(analysis, "Force", at=at, magnitude=magnitude, **values)


def add_torque(analysis: Any, link: Any, magnitude: Any = 0.0, **values: Any) -> Any:
    return add(analysis, "Torque", link=link, magnitude=magnitude, **values)


def add_resistance(analysis: Any, joint: Any, magnitude: Any = 0.0, **values: Any) -> Any:
    return add(analysis, "Resistance", joint=joint, magnitude=magnitude, **values)


def add_spring(analysis: Any, start: Any, end: Any, stiffness: Any = 0.0, **values: Any) -> Any:
    return add(analysis, "Spring", start=start, end=end, stiffness=stiffness, **values)


def add_torsion_spring(analysis: Any, start: Any, end: Any, stiffness: Any = 0.0, **values: Any) -> Any:
    return add(analysis, "TorsionSpring", start=start, end=end, stiffness=stiffness, **values)


def add_friction(analysis: Any, joint: Any, coefficient: float = 0.1, **values: Any) -> Any:
    return add(analysis, "Friction", joint=joint, coefficient=coefficient, **values)


def add_link_properties(analysis: Any, link: Any, **values: Any) -> Any:
    """On a point that slides in a sketch, this adds a block there, to carry the mass."""
    return add(analysis, "LinkProperties", link=link, **values)


def add_drive_sizing(analysis: Any, **values: Any) -> Any:
    return add(analysis, "DriveSizing", **values)


def add_counterweights(analysis: Any, links: list[str], **values: Any) -> Any:
    return add(analysis, "Counterweights", links=links, **values)


def add_gravity_spring(analysis: Any, start: Any, end: Any, **values: Any) -> Any:
    return add(analysis, "GravitySpring", start=start, end=end, **values)


def add_study(analysis: Any, vary: list[str], **values: Any) -> Any:
    """A sweep, or with `minimize` an optimisation. `run_study` runs it."""
    return add(analysis, "Study", vary=vary, **values)


def mechanism(analysis: Any) -> Mechanism:
    """The core's mechanism for an analysis, to analyse, vary or save. The document does not change."""
    if kind_of(analysis):
        repair(analysis.Document)
    return understand(analysis).mechanism
