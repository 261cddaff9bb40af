"""What a command is about: a mechanism file, or a FreeCAD document."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from pathlib import Path

from ..core.analysis import analyze
from ..core.beams.internal import InternalForces, internal_forces
from ..core.datum import Datum
from ..core.design.driver_choice import Suggestion, choose_drivers
from ..core.design.sweep import Builder
from ..core.findings import Finding
from ..core.inner import subject_of
from ..core.laws.drivers import Driver
from ..core.model.mechanism import Mechanism
from ..core.results.result import Result
from ..core.touching.surface import CamSurface, cam_surface
from ..formats.units import Dimension
from ..presentation.answers import Answer
from ..presentation.cases.tables import Comparison, compare
from ..presentation.plots.outlines import Outlines

_XY_PLANE: dict[str, list[float]] = {"origin": [0, 0, 0], "x": [1, 0, 0], "y": [0, 1, 0], "normal": [0, 0, 1]}


@dataclass
class Subject(ABC):
    title: str
    mechanism: Mechanism
    findings: list[Finding]
    held: int  # drivers that only stand for locks
    mass_sources: Mapping[str, str] = field(default_factory=dict)  # by link
    parts: Mapping[str, list[str]] = field(default_factory=dict)  # the labels of those in each link
    plane: Mapping[str, list[float]] = field(default_factory=_XY_PLANE.copy)
    parameters: list[str] = field(default_factory=list)  # those that could drive a sketch
    evidence: Mapping[str, str] = field(default_factory=dict)  # for each joint that the document does not have itself
    welds: list[tuple[list[str], str]] = field(default_factory=list)  # two parts, and the evidence
    left_over: Mapping[str, float] = field(default_factory=dict)  # the mass of each part that is in no link
    datum: Datum | None = None
    written: Mechanism | None = None  # with its load cases, unless one alone is asked for
    case: str = ""  # the one that `mechanism` is in
    differences: Mapping[str, str] = field(default_factory=dict)  # of each case, in a document's own terms

    def compare(self, result: Result) -> Comparison | None:
        return None if self.written is None else compare(self.written, result, self.case, self.differences)

    def require_driver(self) -> None:  # noqa: B027 - a file has nothing to add
        """Where there is more to say about a missing driver than the core can."""

    def suggest_drivers(self) -> list[Suggestion]:
        return choose_drivers(self.mechanism)

    def typed_drive(self, driver: Driver, speed: float) -> tuple[str, float]:
        """What --drive calls it, and what that has to be given for this speed of its joint."""
        return subject_of(driver), speed

    def analyze(self, with_internal: bool) -> tuple[Result, InternalForces | None]:
        result = analyze(self.mechanism)
        return result, internal_forces(result) if with_internal else None

    def worth_saying(self, findings: Iterable[Finding]) -> list[Finding]:
        return list(findings)

    def answers(self) -> list[Answer]:
        """To the design questions that are saved with it."""
        return []

    def cam_surface(self, name: str) -> CamSurface:
        return cam_surface(self.mechanism, name)

    def outlines(self) -> Outlines:
        """Of its real parts, if it has any."""
        return {}

    @abstractmethod
    def dimension(self, name: str) -> Dimension:
        """Of a value that a sweep varies."""

    @abstractmethod
    def designs(self, names: Iterable[str]) -> AbstractContextManager[Mechanism | Builder]:
        """What a sweep of those values is run on."""

    @abstractmethod
    def write_design(self, values: Mapping[str, float], path: Path) -> None:
        """A copy that has these values."""

    @abstractmethod
    def write_cam(self, surface: CamSurface, path: Path) -> None:
        """A document that has it as a sketch."""

    @abstractmethod
    def write_document(self, path: Path) -> None:
        """With the sheets and arrows of `analyze`."""
