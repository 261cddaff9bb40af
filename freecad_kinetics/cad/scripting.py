"""The scripting interface. The workbench's commands call only this."""

from typing import cast

import FreeCAD

from ..core.errors import InputError
from ..core.model.mechanism import Mechanism
from .host.types import Document, DocumentObject, is_document_object
from .keywords import apply_keywords
from .modelling.model import understand
from .objects.lifecycle import create, repair, transaction
from .objects.lookup import analysis_of
from .objects.properties import declared
from .objects.property_table import TYPES
from .objects.references import is_assembly
from .objects.types import (
    Analysis,
    BearingItem,
    CamItem,
    CounterweightsItem,
    CylinderItem,
    DriverItem,
    DriveSizingItem,
    ForceItem,
    FrictionItem,
    GravitySpringItem,
    GroundItem,
    JoinItem,
    KineticsObject,
    LeaveOutItem,
    LinkPropertiesItem,
    LoadCaseItem,
    NamedPointItem,
    PathItem,
    PointMassItem,
    ResistanceItem,
    SpringItem,
    StopItem,
    StudyItem,
    TorqueItem,
    TorsionSpringItem,
    is_analysis,
    is_ours,
    kind_of,
)
from .reading.parts.shown import parts_in, shown_parts
from .reading.sketch.elements import is_sketch

_LINKS = ("Case", "Without", "Also")  # all our objects print alike


def _settings_in_order(obj: KineticsObject) -> list[str]:
    """The order to put them back in, since setting some of them changes others."""
    own = sorted(declared(obj), key=lambda name: (name != "Rotary", name.startswith("Key")))
    switches = [name for name in obj.PropertiesList if name.startswith("Use")]
    return ["Label", *own, *switches, "Names"]


def edit(obj: KineticsObject, **values: object) -> None:
    """Change an analysis or one of its items, with the keywords that made it. If one is refused, nothing changes."""
    if kind_of(obj) not in TYPES or analysis_of(obj) is None:
        raise InputError(
            f"{getattr(obj, 'Label', obj)!r} is not a Kinetics analysis, or an item of one. Give one that is."
        )
    repair(obj.Document)
    before = {name: getattr(obj, name) for name in _settings_in_order(obj)}
    expressions = dict(obj.ExpressionEngine)
    with transaction(obj.Document, f"Edit {obj.Label}"):
        try:
            apply_keywords(obj, values)
        except InputError:
            for name, value in before.items():  # without the GUI there may be no undo to do this
                if repr(held := getattr(obj, name)) != repr(value) or (name in _LINKS and held != value):
                    setattr(obj, name, value)
            now = dict(obj.ExpressionEngine)
            for name in (name for name in now | expressions if now.get(name) != expressions.get(name)):
                obj.setExpression(name, expressions.get(name))
            raise


def _new(document: Document, kind: str, analysis: Analysis | None, values: dict[str, object]) -> KineticsObject:
    with transaction(document, f"Add {kind}"):
        obj = create(document, kind, analysis)
        try:
            apply_keywords(obj, values)
        except InputError:
            document.removeObject(obj.Name)
            raise
    return obj


def _chosen_parts(source: object) -> list[DocumentObject]:
    if isinstance(source, FreeCAD.Document):
        return shown_parts(cast(Document, source))
    picked = source if isinstance(source, list | tuple) else [source]
    objects = list(filter(is_document_object, picked))
    return parts_in(objects) if len(objects) == len(picked) else []


def new_analysis(source: DocumentObject | Document | list[DocumentObject], **settings: object) -> Analysis:
    """A new analysis of an assembly or a sketch; of some parts, or a group of them; or of all that a document shows.

    Here and in each `add_` function, keywords set the object's properties: `free_length` sets FreeLength.
    A quantity is a number in SI, text with a unit, or a FreeCAD quantity. docs/scripting.md lists them.
    """
    settings = {"weigh_shapes": True, "find_cams": True, **settings}
    if is_document_object(source) and (is_assembly(source) or is_sketch(source)):
        return cast(Analysis, _new(source.Document, "Analysis", None, {"source": source, **settings}))
    if not (parts := _chosen_parts(source)):
        raise InputError(
            f"{getattr(source, 'Label', source)!r} is neither an assembly nor a sketch, and shows no solid. "
            "Choose one that is, or the parts of the mechanism."
        )
    return cast(Analysis, _new(parts[0].Document, "Analysis", None, {"parts": parts, **settings}))


def add(analysis: Analysis, kind: str, /, **values: object) -> KineticsObject:
    if not is_analysis(analysis) or (analysis.Source is None and not analysis.Parts):
        raise InputError(
            f"{getattr(analysis, 'Label', analysis)!r} is not an analysis with a source. Make one with new_analysis."
        )
    repair(analysis.Document)
    return _new(analysis.Document, kind, analysis, values)


def add_driver(analysis: Analysis, joint: object = None, speed: object = 0.0, **values: object) -> DriverItem:
    """`joint` is a joint or its label. For a sketch: a joint's name, or a value as an expression spells it.

    In its place, `point` and `direction` move a point. `by` or `handle` puts the effort elsewhere.
    """
    return cast(DriverItem, add(analysis, "Driver", joint=joint, speed=speed, **values))


def add_cylinder(analysis: Analysis, start: object = None, end: object = None, **values: object) -> CylinderItem:
    """A joint between two eyes. Or with `joint`, the bore and rod of a slider that is a barrel and its ram."""
    return cast(CylinderItem, add(analysis, "Cylinder", start=start, end=end, **values))


def add_cam(analysis: Analysis, cam: object, follower: object, **values: object) -> CamItem:
    """A joint between a cam's face or curve, and a roller, a flat face or a point. `profile` gives a lift or points.

    With `kind="geneva"`, the two are a crank's pin and its wheel.
    """
    return cast(CamItem, add(analysis, "Cam", cam=cam, follower=follower, **values))


def add_path(analysis: Analysis, at: object, path: object, speed: object = 0.0, **values: object) -> PathItem:
    """The point `at` follows a sketch, an edge or a list of edges. `by` names the two joints that have the motors."""
    return cast(PathItem, add(analysis, "Path", at=at, path=path, speed=speed, **values))


def add_force(analysis: Analysis, at: object, magnitude: object = 0.0, **values: object) -> ForceItem:
    """`at` is a part, (object, subname), or a name such as "Crank.Edge3" or "Line2.end"."""
    return cast(ForceItem, add(analysis, "Force", at=at, magnitude=magnitude, **values))


def add_torque(analysis: Analysis, link: object, magnitude: object = 0.0, **values: object) -> TorqueItem:
    return cast(TorqueItem, add(analysis, "Torque", link=link, magnitude=magnitude, **values))


def add_resistance(analysis: Analysis, joint: object, magnitude: object = 0.0, **values: object) -> ResistanceItem:
    return cast(ResistanceItem, add(analysis, "Resistance", joint=joint, magnitude=magnitude, **values))


def add_spring(analysis: Analysis, start: object, end: object, stiffness: object = 0.0, **values: object) -> SpringItem:
    return cast(SpringItem, add(analysis, "Spring", start=start, end=end, stiffness=stiffness, **values))


def add_torsion_spring(
    analysis: Analysis, start: object, end: object, stiffness: object = 0.0, **values: object
) -> TorsionSpringItem:
    return cast(TorsionSpringItem, add(analysis, "TorsionSpring", start=start, end=end, stiffness=stiffness, **values))


def add_friction(analysis: Analysis, joint: object, coefficient: float = 0.1, **values: object) -> FrictionItem:
    return cast(FrictionItem, add(analysis, "Friction", joint=joint, coefficient=coefficient, **values))


def add_stop(analysis: Analysis, joint: object, **values: object) -> StopItem:
    """`lower` and `upper` are limits from the modelled pose. `restitution` also applies to the joint's own."""
    return cast(StopItem, add(analysis, "Stop", joint=joint, **values))


def add_bearing(analysis: Analysis, joint: object, kind: str = "balls", **values: object) -> BearingItem:
    """With "balls" or "rollers" it needs a `rating` or a `life`; a "bush" needs a `radius` and a `width`."""
    return cast(BearingItem, add(analysis, "Bearing", joint=joint, kind=kind, **values))


def add_link_properties(analysis: Analysis, link: object, **values: object) -> LinkPropertiesItem:
    """On a point that slides in a sketch, this adds a block there, to carry the mass."""
    return cast(LinkPropertiesItem, add(analysis, "LinkProperties", link=link, **values))


def add_point_mass(analysis: Analysis, at: object, mass: object = 0.0, **values: object) -> PointMassItem:
    """A payload or a counterweight, which adds to its link's own mass."""
    return cast(PointMassItem, add(analysis, "PointMass", at=at, mass=mass, **values))


def add_named_point(analysis: Analysis, at: object, **values: object) -> NamedPointItem:
    """A point of a moving link, whose speed ratio and mechanical advantage are then among the results."""
    return cast(NamedPointItem, add(analysis, "NamedPoint", at=at, **values))


def add_load_case(analysis: Analysis, label: str = "Load case", **values: object) -> LoadCaseItem:
    """`without` lists the loads, point masses and frictions that it leaves out; `also`, suppressed loads that act."""
    return cast(LoadCaseItem, add(analysis, "LoadCase", label=label, **values))


def add_ground(analysis: Analysis, part: object, **values: object) -> GroundItem:
    return cast(GroundItem, add(analysis, "Ground", part=part, **values))


def add_leave_out(analysis: Analysis, part: object, **values: object) -> LeaveOutItem:
    return cast(LeaveOutItem, add(analysis, "LeaveOut", part=part, **values))


def add_join(analysis: Analysis, first: object, second: object, kind: str = "auto", **values: object) -> JoinItem:
    """It replaces what was read between the two. Each is a part, a place on one, or "ground"."""
    return cast(JoinItem, add(analysis, "Join", first=first, second=second, kind=kind, **values))


def add_drive_sizing(analysis: Analysis, **values: object) -> DriveSizingItem:
    return cast(DriveSizingItem, add(analysis, "DriveSizing", **values))


def add_counterweights(analysis: Analysis, links: list[str], **values: object) -> CounterweightsItem:
    return cast(CounterweightsItem, add(analysis, "Counterweights", links=links, **values))


def add_gravity_spring(analysis: Analysis, start: object, end: object, **values: object) -> GravitySpringItem:
    return cast(GravitySpringItem, add(analysis, "GravitySpring", start=start, end=end, **values))


def add_study(analysis: Analysis, vary: list[str], **values: object) -> StudyItem:
    """A sweep, or with `minimize` an optimisation. `run_study` runs it."""
    return cast(StudyItem, add(analysis, "Study", vary=vary, **values))


def mechanism(analysis: Analysis) -> Mechanism:
    """The core's mechanism for an analysis, to analyse, vary or save. The document does not change."""
    if is_ours(analysis):
        repair(analysis.Document)
    return understand(analysis).written
