"""Text that names a joint, a link, a driver, a load or a dimension means that very thing, whatever it is called later.

Each object keeps in `Names` what the names in its text stood for when they were first read.
"""

import json
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from ...core.design.bearing_life import PIN_FIGURES
from ...core.errors import InputError, refusal
from ...core.model.mechanism import Mechanism
from ...formats.mechanism_file.reader import parse_inline
from ..host.types import is_joint
from ..reading.linkage_found import Reading
from .lookup import items_of, loads_in_use, title_of
from .properties import is_bound
from .types import Analysis, KineticsObject, is_driver, is_named_point, is_point_mass, is_spring, is_torsion_spring
from .varied import Varied, spelt_now, varied

JOINT, LINK, DRIVER, LOAD, VALUE = "joint", "link", "driver", "load", "value"
MASS = "point mass"
OUTPUT = "joint, spring or point"  # what has a ratio
OWN_LENGTH = "own length"  # what a spring's curve may be `of`, whatever the spring is called
# From a kind and a name as it is written, to the name to write.
Rename: TypeAlias = Callable[[str, str], str]

_OF = re.compile(r"""((?:^|[{,])\s*["']?of["']?\s*=\s*)("(?:[^"\\]|\\.)*"|'[^']*')""", re.IGNORECASE)
_OF_OR_LIFTS = re.compile(_OF.pattern.replace("of", "(?:of|lifts)"), re.IGNORECASE)
_KEYS_WITH_PARTS = "at|by|center|limits|magnitude|material|motion|radii|section|teeth"
_BAR_FIGURES = ("stress", "safety_factor", "buckling_factor")
_OWNER_OF_QUANTITY = {"effort": DRIVER, "power": DRIVER, "load": LOAD} | dict.fromkeys(
    ("x", "y", "vx", "vy", "ax", "ay", "rotation", "omega", "alpha"), LINK
)
_OWNER_OF_QUANTITY |= dict.fromkeys(
    ("ratio", "advantage", "speed_ratio", "vx_ratio", "vy_ratio", "path_advantage"), OUTPUT
)


def _in_curve(text: str, rename: Rename, pattern: re.Pattern[str] = _OF) -> str:
    def renamed(match: re.Match[str]) -> str:
        lead, quoted = match.groups()
        try:
            name = parse_inline(f"of = {quoted}", "")["of"]
        except InputError:  # reading the curve reports it
            return match.group()
        new = rename(JOINT, name)
        return match.group() if new == name else lead + json.dumps(new, ensure_ascii=False)

    return pattern.sub(renamed, text)


def _at_start(text: str, name: str, kind: str, rename: Rename) -> str:
    name = name.strip()
    return text.replace(name, rename(kind, name), 1) if name else text


def _in_figure(text: str, rename: Rename) -> str:
    """OWNER.QUANTITY.STATISTIC, or a link's or a bar's own figure. A limit has its bound after that."""
    match = re.match(r"(.+)\.([a-z_]+)\s*(?:[<>=≤≥]+[^<>=]*)?$", text)
    if match is None:
        return text
    owner, last = match.groups()
    if last in PIN_FIGURES:
        return _at_start(text, owner, JOINT, rename)
    if last in ("mass", *_BAR_FIGURES):
        return _at_start(text, re.sub(r"/\d+$", "", owner) if last in _BAR_FIGURES else owner, LINK, rename)
    owner, _, quantity = owner.rpartition(".")
    return _at_start(text, owner, _OWNER_OF_QUANTITY.get(quantity, JOINT), rename)


def _in_counterweight(text: str, rename: Rename) -> str:
    return _at_start(text, text.rpartition("=")[0] if "=" in text[1:] else text, LINK, rename)


def _in_range(text: str, rename: Rename) -> str:
    return _at_start(text, text.rpartition("=")[0], VALUE, rename)


def _in_speed(text: str, rename: Rename) -> str:
    return _at_start(text, text.rpartition("=")[0], JOINT, rename)


def _in_path(text: str, rename: Rename) -> str:
    """TABLE.NAME.KEY = VALUE, where the key may have a part of its own."""
    kinds = {"links": LINK, "joints": JOINT, "drivers": DRIVER, "loads": LOAD, "masses": MASS}
    match = re.fullmatch(rf"(\s*(\w+)\.)(.+?)((?:\.(?:{_KEYS_WITH_PARTS}))?\.\w+\s*=[^=]*)", text)
    if match is None or match[2] not in kinds:
        return text
    return match[1] + rename(kinds[match[2]], match[3]) + match[4]


def _whole(kind: str) -> Callable[[str, Rename], str]:
    return lambda text, rename: rename(kind, text) if text else text


# The properties that hold names, and how to find those in the text, or in each line of it.
NAMING_PROPERTIES: dict[str, Callable[[str, Rename], str]] = {
    "Curve": _in_curve,
    "Profile": lambda text, rename: _in_curve(text, rename, _OF_OR_LIFTS),
    "OneWayJoint": _whole(JOINT),
    "Held": _whole(JOINT),
    "Speeds": _in_speed,
    "Link": _whole(LINK),
    "Link2": _whole(LINK),
    "LinkPoint": _whole(LINK),
    "LinkHandle": _whole(LINK),
    "By": _whole(JOINT),
    "Joint": _whole(JOINT),
    "Ratios": _whole(OUTPUT),
    "Links": _in_counterweight,
    "Driver": _whole(DRIVER),
    "Vary": _in_range,
    "Figures": _in_figure,
    "Minimize": _in_figure,
    "Limits": _in_figure,
    "Values": _in_path,
}


def _rewritten(obj: KineticsObject, prop: str, rename: Rename) -> str | list[str]:
    text, rewrite = getattr(obj, prop), NAMING_PROPERTIES[prop]
    return rewrite(text, rename) if isinstance(text, str) else [rewrite(line, rename) for line in text]


def _naming_properties(obj: KineticsObject) -> list[str]:
    return [prop for prop in NAMING_PROPERTIES if prop in obj.PropertiesList]


def _slot(prop: str, kind: str, name: str) -> str:
    return f"{prop} {kind} {name}"


class Named(NamedTuple):
    kind: str
    key: str
    name: str
    aliases: Iterable[str] = ()
    serial: int = 0  # of its object: FreeCAD gives a deleted object's internal name to the next one


class Roster:
    """All that can be named. Drivers and loads are known only with the analysis and its mechanism.

    The values that a study varies are in the document, and need no reading.
    """

    def __init__(
        self, reading: Reading | None = None, analysis: Analysis | None = None, mechanism: Mechanism | None = None
    ) -> None:
        self._full_name = str if reading is None else reading.full_name
        self._all: list[Named] = []
        if reading is None:
            return
        self._all += [Named(LINK, link.key, link.name) for link in reading.links]
        for read in reading.joints:
            serials = [member.root.ID for member in read.members if is_joint(member.root)]
            self._all.append(Named(JOINT, read.key, read.joint.name, read.aliases, serials[0] if serials else 0))
        if analysis is None or mechanism is None:
            return
        driver_items = items_of(analysis, is_driver)
        for item, driver in zip(driver_items, mechanism.drivers, strict=False):
            self._all.append(Named(DRIVER, item.Name, driver.name, serial=item.ID))
        self._all += [Named(LOAD, load.Name, title_of(load), serial=load.ID) for load in loads_in_use(analysis)]
        self._all += [Named(MASS, mass.Name, mass.Label, serial=mass.ID) for mass in items_of(analysis, is_point_mass)]
        self._all += [named._replace(kind=OUTPUT) for named in self._all if named.kind == JOINT]
        points = items_of(analysis, is_named_point)
        springs = [*items_of(analysis, is_spring), *items_of(analysis, is_torsion_spring)]
        moving_points = [item for item in driver_items if item.MovesPoint]
        self._all += [
            Named(OUTPUT, own.Name, title_of(own), serial=own.ID) for own in (*points, *springs, *moving_points)
        ]
        # A point's x, vx and so on are spelt like a link's.
        self._all += [Named(LINK, point.Name, title_of(point), serial=point.ID) for point in points]
        # Locks and the document's own motions drive too, and have no item.
        joint_keys = {read.joint.name: read.key for read in reading.joints}
        for driver in list(mechanism.drivers)[len(driver_items) :]:
            self._all.append(
                Named(DRIVER, f"on {joint_keys.get(driver.joint or str(driver.by), driver.name)}", driver.name)
            )

    def in_full(self, kind: str, name: str) -> str:
        """The name, unless it is a short one. A driver with no title has its joint's."""
        names = [named.name for named in self._all if named.kind == kind]
        full = self._full_name(name)
        return full if name not in names and full in names else name

    def _called(self, obj: KineticsObject, kind: str, name: str) -> Named | None:
        if kind == VALUE:
            meant = varied(obj.Document, name)
            return None if meant is None else Named(kind, meant.key, name, serial=meant.serial)
        own, name = [named for named in self._all if named.kind == kind], self.in_full(kind, name)
        matches = [named for named in own if named.name == name] or [named for named in own if name in named.aliases]
        return next(iter(matches), None)

    def _recorded(self, obj: KineticsObject, kind: str, name: str, record: str) -> Named | None:
        key, serial, owner = json.loads(record)
        is_copy = owner != obj.ID  # copying gives every object a new serial
        if kind == VALUE:  # a copy's objects may have other internal names too, so only its text can tell
            now = name if is_copy else spelt_now(obj.Document, name, Varied(key, serial))
            return None if now is None else self._called(obj, kind, now)
        for named in self._all:
            if (named.kind, named.key) == (kind, key) and (is_copy or named.serial == serial):
                return named
        return None

    def text(self, obj: KineticsObject, prop: str) -> str:
        """The property's text, with the names of today."""
        return NAMING_PROPERTIES[prop](getattr(obj, prop), self._renamer(obj, prop))

    def lines(self, obj: KineticsObject, prop: str) -> list[str]:
        """The same, for a property that is a list of texts."""
        rename = self._renamer(obj, prop)
        return [NAMING_PROPERTIES[prop](line, rename) for line in getattr(obj, prop)]

    def typed(self, prop: str, text: str) -> str:
        """Text of that property's kind which no object holds, with full names."""
        return NAMING_PROPERTIES[prop](text, self.in_full)

    def _renamer(self, obj: KineticsObject, prop: str) -> Rename:
        def rename(kind: str, name: str) -> str:
            record = obj.Names.get(_slot(prop, kind, name))
            if record is None:
                return self.in_full(kind, name)
            if (named := self._recorded(obj, kind, name, record)) is None:
                whole = "document" if kind == VALUE else "mechanism"
                raise refusal(
                    "broken_reference",
                    f"'{obj.Label}': {prop} names the {kind} that was '{name}', which is no longer part of the "
                    f"{whole}. Type the name of the {kind} that is meant again.",
                    [obj.Label],
                )
            return named.name

        return rename

    def follow(self, obj: KineticsObject) -> None:
        """Write the names of today into an object's text, and record what those that are new stand for."""
        before = dict(obj.Names)
        records: dict[str, str] = {}
        for prop in _naming_properties(obj):
            text, own_records = self._followed(obj, prop, before)
            records |= own_records
            if text != getattr(obj, prop):
                setattr(obj, prop, text)
        if records != obj.Names:
            obj.Names = records

    def _followed(
        self, obj: KineticsObject, prop: str, before: dict[str, str]
    ) -> tuple[str | list[str], dict[str, str]]:
        present: dict[str, str] = {}
        gone: dict[str, str] = {}

        def rename(kind: str, name: str) -> str:
            record = before.get(_slot(prop, kind, name))
            named = self._called(obj, kind, name) if record is None else self._recorded(obj, kind, name, record)
            if named is None:
                if record is not None:
                    gone[_slot(prop, kind, name)] = record
                return name
            written = name if is_bound(obj, prop) else named.name  # an expression would put its own text back
            present[_slot(prop, kind, written)] = json.dumps([named.key, named.serial, obj.ID])
            return written

        return _rewritten(obj, prop, rename), present | gone


def has_new_names(obj: KineticsObject) -> bool:
    """Whether its text has a name whose meaning is not recorded yet."""
    slots: list[str] = []
    for prop in _naming_properties(obj):

        def note(kind: str, name: str, prop: str = prop) -> str:
            if (kind, name.lower()) not in ((LINK, "ground"), (JOINT, "time"), (JOINT, OWN_LENGTH)):
                slots.append(_slot(prop, kind, name))
            return name

        _rewritten(obj, prop, note)
    return not obj.Names.keys() >= set(slots)


def forget_names(obj: KineticsObject, prop: str) -> None:
    """Text that the user types means what has those names now."""
    kept = {slot: record for slot, record in obj.Names.items() if slot.partition(" ")[0] != prop}
    if kept != obj.Names:
        obj.Names = kept
