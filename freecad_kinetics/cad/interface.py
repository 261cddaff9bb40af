"""What the workbench and the command line may use of this package, beside its public names. It is not public."""

from collections.abc import Callable
from typing import Any

from .design.answers import answer_of, answers_of
from .design.studies import run_study, saved_outcome
from .design.variation import Variable, designs
from .files.documents import require_holdable, start_hidden_gui
from .host.geometry import MM, containers_of
from .host.scratch import restoring
from .modelling.joint_names import joint_reference
from .modelling.model import Model, read, require_driver, understand
from .modelling.resolver import Resolver
from .modelling.suggesting import Suggestion, suggest_drivers
from .objects.lifecycle import create, repair
from .objects.lookup import analyses, analysis_of, items, results_of
from .objects.properties import GRAVITY_DIRECTIONS, Property, declared, get, is_bound, kind_of, to_si
from .objects.references import as_parameter, is_assembly, pick_place, reference
from .objects.view_provider import ADDON, ViewProvider, icon
from .reading.linkage_found import Member, Reading, Reference
from .reading.sketch.elements import from_name, is_sketch
from .running.runs import (
    FAILED,
    UP_TO_DATE,
    Run,
    latest,
    listeners,
    mark_failed,
    mark_outdated,
    modelled_row,
    run,
    solve,
)
from .running.updating import notice_changes, refresh
from .running.viewing import face_results
from .scripting import attachments, keyword_of
from .sources import choose_analysis, sources
from .writing.arrows import drawings, rgb

__all__ = [
    "ADDON",
    "FAILED",
    "GRAVITY_DIRECTIONS",
    "MM",
    "UP_TO_DATE",
    "Member",
    "Model",
    "Property",
    "Reading",
    "Reference",
    "Resolver",
    "Run",
    "Suggestion",
    "Variable",
    "ViewProvider",
    "analyses",
    "analysis_of",
    "answer_of",
    "answers_of",
    "as_parameter",
    "attachments",
    "choose_analysis",
    "containers_of",
    "create",
    "declared",
    "designs",
    "drawings",
    "examples",
    "face_results",
    "from_name",
    "get",
    "icon",
    "is_assembly",
    "is_bound",
    "is_sketch",
    "items",
    "joint_reference",
    "keyword_of",
    "kind_of",
    "latest",
    "listeners",
    "mark_failed",
    "mark_outdated",
    "modelled_row",
    "notice_changes",
    "pick_place",
    "read",
    "reference",
    "refresh",
    "repair",
    "require_driver",
    "require_holdable",
    "restoring",
    "results_of",
    "rgb",
    "run",
    "run_study",
    "saved_outcome",
    "solve",
    "sources",
    "start_hidden_gui",
    "suggest_drivers",
    "to_si",
    "understand",
]


def examples() -> dict[str, Callable[[], Any]]:
    from .examples import EXAMPLES  # noqa: PLC0415 - a GUI that is started after them crashes

    return EXAMPLES
