"""What a reader finds in a document, whether in an assembly or a sketch."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ...core.equations.mobility import Mobility, mobility
from ...core.equations.scope import GROUND, Place, Point
from ...core.errors import InputError, choices, listing, refusal
from ...core.findings import Finding
from ...core.inner import linkage_of
from ...core.model.drivers import Driver
from ...core.model.joints import Joint, Slider, Slot
from ...core.model.links import Link
from ...core.model.mechanism import Mechanism
from ...core.model.transmissions import Rack
from ...core.vectors import Array
from ..host.geometry import Plane
from ..host.types import DocumentObject, Shape, is_joint
from .solids.pieces import Piece


class Member(NamedTuple):
    """A part or a line, as FreeCAD's selection spells it."""

    label: str
    root: DocumentObject
    subname: str
    correction: Array | None = None  # from where a part is saved to the closed pose in the plane
    key: str = ""  # of a part


class Weighable(NamedTuple):
    """What a sketched link is made of beside its solids. Shapes are in the document's axes and millimetres."""

    bars: tuple[tuple[Place, Place], ...] = ()
    curves: tuple[Shape, ...] = ()  # edges, each a bent bar
    plates: tuple[Shape, ...] = ()  # faces, with their holes


@dataclass
class ReadLink:
    name: str
    key: str  # stays the same when objects are renamed or renumbered
    points: tuple[Place, ...]
    members: list[Member] = field(default_factory=list)
    pieces: list[Piece] | None = None  # its solids, if it is made of parts
    hollow: list[str] = field(default_factory=list)  # its parts that have none
    bars: tuple[tuple[Place, Place], ...] | None = ()  # its lines, if it is sketched
    outlines: Weighable = field(default_factory=Weighable)
    declared: Link | None = None  # as a mechanism file gave it
    spins: bool = False  # it turns freely on its own axis, so its inertia plays no part


@dataclass
class ReadJoint:
    joint: Joint
    key: str
    aliases: list[str]  # every name that the user may call it by
    members: list[Member] = field(default_factory=list)
    evidence: str = ""  # why it is thought to be there, unless the document says so itself

    @property
    def rotary(self) -> bool:
        return not isinstance(self.joint, Slider | Slot | Rack)


class Reference(NamedTuple):
    """Something that the user picked. In a sketch, `key` finds it again after lines were added or deleted."""

    target: DocumentObject | None = None
    subname: str = ""
    name: str = ""
    key: str = ""


class Located(NamedTuple):
    link: str
    at: Place | None  # None for a whole part or line: the link's centre of mass is meant
    from_origin: bool = False  # an offset from a whole part starts at its origin, and not at its centre


class Control(NamedTuple):
    """A dimension or variable as a driver: the joint that it moves, and how far for one of each parameter."""

    joint: str
    slopes: dict[str, float]


class MissingTie(NamedTuple):
    """The document moves in fewer ways than its links and joints allow."""

    freedoms: int  # that it showed
    refusal: Finding  # unless the user's corrections take the others away


@dataclass
class Reading:
    plane: Plane
    points: dict[str, Point]
    links: list[ReadLink]
    joints: list[ReadJoint]
    # With an offset in the picked thing's own axes. The text of its "bad_place" refusals goes on from an item's label.
    locate: Callable[[Reference, Array], Located]
    tolerance: float
    findings: list[Finding]
    inputs: list[DocumentObject]  # the objects that it was read from
    ground: list[Member] = field(default_factory=list)
    front: float = 0.0  # depth of the model's nearest face, where results are drawn
    extent: float = 0.0  # across its moving parts, in metres
    fillers: int = 0  # lines that stretch, and are no link
    controls: dict[str, Control] = field(default_factory=dict)
    rotary_parameters: dict[str, bool] = field(default_factory=dict)  # of those that could drive a sketch
    motions: list[Driver] = field(default_factory=list)  # the document's own
    unused_motions: list[Finding] = field(default_factory=list)  # why, for each of the others
    motion_span: tuple[float, int] | None = None  # their duration and positions
    held: list[str] = field(default_factory=list)  # locked joints that are held still, and not made rigid
    idle_joints: dict[str, str] = field(default_factory=dict)  # name -> why it is not among the joints
    missing_tie: MissingTie | None = None

    def point(self, place: Place) -> Point:
        return self.points[place] if isinstance(place, str) else place

    def mobility(self, driven: Iterable[str] = (), more_joints: Iterable[Joint] = ()) -> Mobility:
        """What can move, which needs no masses."""
        mechanism = Mechanism(
            points=self.points,
            links=[Link(name=link.name, points=link.points or ((0.0, 0.0),), mass=0.0) for link in self.links],
            joints=[*(read.joint for read in self.joints), *more_joints],
            drivers=[Driver(name=name, joint=name) for name in driven],
            tolerance=self.tolerance,
        )
        return mobility(linkage_of(mechanism))

    def joint(self, reference: Reference, owner: str) -> ReadJoint:
        """The one that `reference` means. `owner` begins the message if there is none."""
        wanted = shown = reference.name
        if is_joint(reference.target):
            wanted, shown = reference.target.Name, reference.target.Label
        matches = [read for read in self.joints if read.key == reference.key]
        if not matches and not reference.key:
            matches = [read for read in self.joints if wanted in read.aliases]
        if matches:
            return matches[0]
        if wanted in self.idle_joints:
            raise refusal(
                "bad_joint",
                f"{owner} is on the joint '{shown}', which {self.idle_joints[wanted]}. Choose another joint.",
                [shown],
            )
        if reference.key or not wanted:
            former_name = f" ({shown})" if shown else ""
            raise refusal(
                "broken_reference", f"{owner} is on a joint that no longer exists{former_name}. Pick its joint again."
            )
        known = [read.joint.name for read in self.joints]
        raise InputError(f"{owner}: there is no joint '{shown}'. {choices(shown, known)}")


class Names:
    """Hands out names that differ from each other and from the ground's."""

    def __init__(self) -> None:
        self._taken = {GROUND}

    def claim(self, wanted: str) -> str:
        name, count = wanted, 1
        while name in self._taken or name.lower() == GROUND:
            count += 1
            name = f"{wanted} ({count})"
        self._taken.add(name)
        return name


def left_out(kind: str, names: list[str], why: str) -> list[Finding]:
    return [Finding(kind, f"Left out, {why}: {listing(names)}.", names)] if names else []
