"""Analyses in FreeCAD documents, with or without the GUI. Import it where FreeCAD is importable.

The names in `__all__` are public. Import this package before opening a document that holds an analysis.

Uses: core, formats, presentation, and FreeCAD without its panels. Our other packages use it through `interface`.
"""

from ..presentation.unit_systems import follow as _follow
from . import _objects as _objects  # FreeCAD restores only from modules that are in a Mod folder or imported already
from .design.studies import run_study
from .design.variation import accept_design
from .files.documents import open_document
from .files.saving import save_copy
from .host.preferences import preferred_system as _preferred_system
from .making import write_cam_sketch
from .running import updating as _updating  # noqa: F401 - it starts to follow recomputes
from .running.runs import run
from .scripting import (
    add_bearing,
    add_cam,
    add_counterweights,
    add_cylinder,
    add_drive_sizing,
    add_driver,
    add_force,
    add_friction,
    add_gravity_spring,
    add_ground,
    add_join,
    add_leave_out,
    add_link_properties,
    add_load_case,
    add_named_point,
    add_path,
    add_point_mass,
    add_resistance,
    add_spring,
    add_stop,
    add_study,
    add_torque,
    add_torsion_spring,
    edit,
    mechanism,
    new_analysis,
)
from .writing.importing import import_mechanism

_follow(_preferred_system)

__all__ = [
    "accept_design",
    "add_bearing",
    "add_cam",
    "add_counterweights",
    "add_cylinder",
    "add_drive_sizing",
    "add_driver",
    "add_force",
    "add_friction",
    "add_gravity_spring",
    "add_ground",
    "add_join",
    "add_leave_out",
    "add_link_properties",
    "add_load_case",
    "add_named_point",
    "add_path",
    "add_point_mass",
    "add_resistance",
    "add_spring",
    "add_stop",
    "add_study",
    "add_torque",
    "add_torsion_spring",
    "edit",
    "import_mechanism",
    "mechanism",
    "new_analysis",
    "open_document",
    "run",
    "run_study",
    "save_copy",
    "write_cam_sketch",
]
