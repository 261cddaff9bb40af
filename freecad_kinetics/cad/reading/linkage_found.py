"""What a reader finds in a document, whether in an assembly or a sketch."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ...core.equations.mobility import Mobility, mobility
from ...core.equations.scope import GROUND, Place, Point
from ...core.errors import InputError, choices, listing, refusal
from ...core.findings import Finding, Remedy
from ...core.inner import linkage_of
from ...core.laws.drivers import Driver
from ...core.model.cams.cam import Cam
from ...core.model.joints import Cylinder, Joint, Pin, Slider, Slot
from ...core.model.links import Link
from ...core.model.mechanism import Mechanism
from ...core.model.transmissions import Rack
from ...core.vectors import Array
from ..host.geometry import Plane
from ..host.types import DocumentObject, Shape, is_joint
from .solids.finding import Solid
from .solids.pieces import Piece


class StandIn(NamedTuple):
    """For a part that FreeCAD draws only within a larger object, and so cannot move or colour by itself."""

    whole: DocumentObject
    solids: list[Solid]  # in the closed pose


class Member(NamedTuple):
    """A part or a line, as FreeCAD's selection spells it."""

    label: str
    root: DocumentObject
    subname: str
    correction: Array | None = None  # from where a part is saved to the closed pose in the plane
    key: str = ""  # of a part
    stand_in: StandIn | None = None  # then it has no correction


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
    is_named: bool = False  # in a sketch, by the user
    solid: str = ""  # in a sketch, the label of the largest that follows it


@dataclass
class ReadJoint:
    joint: Joint
    key: str
    aliases: list[str]  # every name that the user may call it by
    members: list[Member] = field(default_factory=list)
    evidence: str = ""  # why it is thought to be there, unless the document says so itself
    is_weak: bool = False  # no shaft shows it, but only holes in line or the like
    is_named: bool = False  # in a sketch, by the user

    @property
    def rotary(self) -> bool:
        return not isinstance(self.joint, Slider | Slot | Rack | Cylinder | Cam)


class ShortName(NamedTuple):
    text: str
    key: str  # by which the next reading finds it again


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


class Weld(NamedTuple):
    """Two parts that are taken as one, though the document has no joint that says so."""

    members: tuple[Member, Member]
    evidence: str
    is_doubtful: bool = False
    is_fitting: bool = False  # the first is a pin, a bolt or the like
    loosening: Remedy | None = None  # the joint that they may have instead

    @property
    def labels(self) -> set[str]:
        return {member.label for member in self.members}


class LeftOver(NamedTuple):
    """A part that is in no link."""

    member: Member
    pieces: list[Piece]
    remedy: Remedy | None  # that would put it in one
    is_doubtful: bool  # whether it may well move with the mechanism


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
    welds: list[Weld] = field(default_factory=list)
    left_over: list[LeftOver] = field(default_factory=list)
    ground_solids: Callable[[], list[Solid]] = list  # looked into only when needed
    closing: dict[str, Array] = field(default_factory=dict)  # by part: from where it is saved to the closed pose
    touched: list[tuple[str, complex | None]] = field(default_factory=list)  # links of cams, with a roller's centre
    likely_cams: list[str] = field(default_factory=list)  # the pins of those that have no Cam yet
    is_proposed: bool = False  # its joints come from shapes, and so may be wrong
    short_names: dict[str, ShortName] = field(default_factory=dict)  # of a sketch's links and joints, by full name

    def short_name(self, name: str) -> str:
        return self.short_names[name].text if name in self.short_names else name

    def full_name(self, name: str) -> str:
        return next((full for full, short in self.short_names.items() if short.text == name), name)

    def listed_joints(self) -> list[ReadJoint]:
        """As people look for them: lettered ones by the alphabet."""
        return sorted(self.joints, key=lambda read: self.short_name(read.joint.name) if self.short_names else "")

    def short_names_by_key(self) -> dict[str, str]:
        return {short.key: short.text for short in self.short_names.values()}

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

    def members_of(self, link: str) -> list[Member]:
        return self.ground if link == GROUND else next(read.members for read in self.links if read.name == link)

    def holder(self, name: str) -> str | None:
        """The link of that name, or the one that holds the part or line of that label or key."""
        links = [GROUND, *(link.name for link in self.links)]
        labelled = (link for link in links if any(member.label == name for member in self.members_of(link)))
        keyed = (link for link in links if name and any(member.key == name for member in self.members_of(link)))
        return name if name in links else next(labelled, None) or next(keyed, None)

    def between(self, first: str | None, second: str | None) -> list[ReadJoint]:
        """The joints of two links, with gears and the like last."""
        joints = [read for read in self.joints if {*read.joint.links} == {first, second}]
        return sorted(joints, key=lambda read: not isinstance(read.joint, Pin | Slider | Slot))

    def between_keys(self, key: str) -> list[ReadJoint]:
        """A joint that FreeCAD does not have goes by the keys of two parts, whatever links they come to be in."""
        links = {member.key: link.name for link in self.links for member in link.members if member.key}
        links |= {"": GROUND} | {member.key: GROUND for member in self.ground}
        first, bar, second = key.partition("|")
        return self.between(links.get(first), links.get(second)) if bar else []

    def _between_names(self, text: str, owner: str) -> list[ReadJoint]:
        for names in pairs_in(text):
            first, second = map(self.holder, names)
            if first is None or second is None:
                continue
            if joints := self.between(first, second):
                return joints
            why = f"both are in the link '{first}'" if first == second else "no joint is between their links"
            known = listing((read.joint.name for read in self.joints), "or")
            lead = f"{owner}: there is no joint '{text}', as {why}."
            for weld in (weld for weld in self.welds if weld.loosening and {*names} == weld.labels):
                text = f"{lead} They are taken as welded, and the evidence is: {weld.evidence}. Give them their joint."
                raise refusal("bad_input", text, names, filter(None, [weld.loosening]))
            raise InputError(f"{lead} Use {known}, or join the two.")
        return []

    def joint(self, reference: Reference, owner: str) -> ReadJoint:
        """The one that `reference` means. `owner` begins the message if there is none."""
        wanted = shown = reference.name
        if is_joint(reference.target):
            wanted, shown = reference.target.Name, reference.target.Label
        matches = [read for read in self.joints if read.key == reference.key]
        if not matches and reference.key:
            matches = self.between_keys(reference.key) or self._between_names(wanted, owner)
        elif not matches:
            matches = [read for read in self.joints if wanted in read.aliases] or self._between_names(wanted, owner)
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
        known = [read.joint.name for read in self.listed_joints()]
        known = list(dict.fromkeys([*map(self.short_name, known), *known]))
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


def pairs_in(text: str) -> list[tuple[str, str]]:
    """Each way to read A:B, since a name may have a colon of its own."""
    return [(text[:index].strip(), text[index + 1 :].strip()) for index, sign in enumerate(text) if sign == ":"]


def left_out(kind: str, names: list[str], why: str) -> list[Finding]:
    return [Finding(kind, f"Left out, {why}: {listing(names)}.", names)] if names else []
