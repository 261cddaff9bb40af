"""What the workbench and the command line may use of this package, beside its public names. It is not public."""

from collections.abc import Callable

from .case_links import switchable
from .design.answers import about_cases, answer_of, answers_of, balancing_of
from .design.applying import Addition, additions
from .design.case_values import CaseValues
from .design.choices import variants
from .design.studies import run_study, saved_outcome
from .design.variation import Variable, designs
from .files.hidden_gui import start_hidden_gui
from .files.saving import require_holdable
from .host.geometry import MM, containers_of
from .host.scratch import restoring
from .host.types import (
    Assembly,
    AssemblyJoint,
    Document,
    DocumentObject,
    Feature,
    Group,
    Placed,
    Placement,
    Quantity,
    Shape,
    Sheet,
    Sketch,
    Vector,
    is_joint,
    is_placed,
    is_sheet,
)
from .keywords import attachments, keyword_of
from .making import draw_cam_of, surface_of
from .modelling.actuation.pistons import piston_of
from .modelling.cams.driving import misplaced_drivers, surplus_guess
from .modelling.joint_names import joint_reference
from .modelling.joints.bearings import radius_of_items
from .modelling.joints.pin_sizes import bore_of, bush_of
from .modelling.model import Model, left_over_masses, model_in_case, require_driver, understand
from .modelling.resolver import Resolver
from .modelling.source import read
from .modelling.suggesting import Suggestion, suggest_drivers
from .objects.lifecycle import create, repair
from .objects.lookup import (
    analyses,
    analysis_of,
    is_of_parts,
    items,
    items_of,
    results_of,
    source_of,
    subject_of,
    title_of,
)
from .objects.naming import OWN_LENGTH, Roster
from .objects.properties import declared, dimension_of, get, is_bound, to_si
from .objects.property_table import GRAVITY_DIRECTIONS, JOIN_KINDS, Property
from .objects.references import as_parameter, is_assembly, part_label, pick_place, place_of, reference
from .objects.sheet_tables import sheet_rows, used_columns
from .objects.types import (
    CORRECTION_KINDS,
    LOAD_KINDS,
    Analysis,
    AtPlace,
    Attached,
    BetweenPlaces,
    CamItem,
    CounterweightsItem,
    DriverItem,
    DriveSizingItem,
    ForceItem,
    FrictionItem,
    GravitySpringItem,
    HasMaterial,
    HasSection,
    KineticsObject,
    LinkPropertiesItem,
    LoadCaseItem,
    LoadItem,
    ResistanceItem,
    SpringItem,
    StudyItem,
    TorqueItem,
    TorsionSpringItem,
    has_rotary,
    is_analysis,
    is_at_place,
    is_attached,
    is_bearing,
    is_cam,
    is_counterweights,
    is_cylinder,
    is_drive_sizing,
    is_driver,
    is_force,
    is_gravity_spring,
    is_link_properties,
    is_load,
    is_load_case,
    is_named_point,
    is_ours,
    is_path,
    is_study,
    kind_of,
)
from .objects.view_provider import ADDON, ViewProvider, icon
from .reading.linkage_found import Member, Reading, Reference, StandIn
from .reading.posed.grounding import NotGroundedError
from .reading.sketch.elements import from_name, is_sketch
from .reading.solids.finding import Solid
from .running.cases import cases_to_show, run_in_case
from .running.painting import modelled_row
from .running.runs import run, run_model
from .running.solving import Run, known_findings, latest, remembered_run, solve
from .running.status import FAILED, UP_TO_DATE, listeners, mark_failed, mark_outdated
from .running.updating import around_updates, notice_changes, refresh
from .running.viewing import face_results
from .sources import choose_analysis, selected_sources, sources
from .writing.arrows import Drawing, colour_over_parts, drawings, rgb
from .writing.cam_sketches import draw_cam_alone
from .writing.outlines import outlines_of

__all__ = [
    "ADDON",
    "CORRECTION_KINDS",
    "FAILED",
    "GRAVITY_DIRECTIONS",
    "JOIN_KINDS",
    "LOAD_KINDS",
    "MM",
    "OWN_LENGTH",
    "UP_TO_DATE",
    "Addition",
    "Analysis",
    "Assembly",
    "AssemblyJoint",
    "AtPlace",
    "Attached",
    "BetweenPlaces",
    "CamItem",
    "CaseValues",
    "CounterweightsItem",
    "Document",
    "DocumentObject",
    "Drawing",
    "DriveSizingItem",
    "DriverItem",
    "Feature",
    "ForceItem",
    "FrictionItem",
    "GravitySpringItem",
    "Group",
    "HasMaterial",
    "HasSection",
    "KineticsObject",
    "LinkPropertiesItem",
    "LoadCaseItem",
    "LoadItem",
    "Member",
    "Model",
    "NotGroundedError",
    "Placed",
    "Placement",
    "Property",
    "Quantity",
    "Reading",
    "Reference",
    "ResistanceItem",
    "Resolver",
    "Roster",
    "Run",
    "Shape",
    "Sheet",
    "Sketch",
    "Solid",
    "SpringItem",
    "StandIn",
    "StudyItem",
    "Suggestion",
    "TorqueItem",
    "TorsionSpringItem",
    "Variable",
    "Vector",
    "ViewProvider",
    "about_cases",
    "additions",
    "analyses",
    "analysis_of",
    "answer_of",
    "answers_of",
    "around_updates",
    "as_parameter",
    "attachments",
    "balancing_of",
    "bore_of",
    "bush_of",
    "cases_to_show",
    "choose_analysis",
    "colour_over_parts",
    "containers_of",
    "create",
    "declared",
    "designs",
    "dimension_of",
    "draw_cam_alone",
    "draw_cam_of",
    "drawings",
    "examples",
    "face_results",
    "from_name",
    "get",
    "has_rotary",
    "icon",
    "is_analysis",
    "is_assembly",
    "is_at_place",
    "is_attached",
    "is_bearing",
    "is_bound",
    "is_cam",
    "is_counterweights",
    "is_cylinder",
    "is_drive_sizing",
    "is_driver",
    "is_force",
    "is_gravity_spring",
    "is_joint",
    "is_link_properties",
    "is_load",
    "is_load_case",
    "is_named_point",
    "is_of_parts",
    "is_ours",
    "is_path",
    "is_placed",
    "is_sheet",
    "is_sketch",
    "is_study",
    "items",
    "items_of",
    "joint_reference",
    "keyword_of",
    "kind_of",
    "known_findings",
    "latest",
    "left_over_masses",
    "listeners",
    "mark_failed",
    "mark_outdated",
    "misplaced_drivers",
    "model_in_case",
    "modelled_row",
    "notice_changes",
    "outlines_of",
    "part_label",
    "pick_place",
    "piston_of",
    "place_of",
    "radius_of_items",
    "read",
    "reference",
    "refresh",
    "remembered_run",
    "repair",
    "require_driver",
    "require_holdable",
    "restoring",
    "results_of",
    "rgb",
    "run",
    "run_in_case",
    "run_model",
    "run_study",
    "saved_outcome",
    "selected_sources",
    "sheet_rows",
    "solve",
    "source_of",
    "sources",
    "start_hidden_gui",
    "subject_of",
    "suggest_drivers",
    "surface_of",
    "surplus_guess",
    "switchable",
    "title_of",
    "to_si",
    "understand",
    "used_columns",
    "variants",
]


def examples() -> dict[str, Callable[[], Analysis]]:
    from .examples import EXAMPLES  # noqa: PLC0415 - a GUI that is started after them crashes

    return EXAMPLES
