"""Makes one link of two, and takes links and joints out of a reading."""

from collections.abc import Collection
from dataclasses import replace

from .....core.equations.outward import depths
from .....core.equations.scope import GROUND, Scope
from .....core.errors import refusal
from .....core.findings import Finding
from .....core.inner import body_of
from .....core.model.cams.cam import Cam
from .....core.model.joints import Pin, Slider, Slot
from .....core.model.links import Link
from .....core.vectors import Array, xy
from ...linkage_found import Located, Reading, ReadJoint, ReadLink, Reference, Weighable, left_out
from .sides import SAME_PLACE, point_of, side_of


class Merger:
    """The reading goes on locating what was picked on a link that has become part of another."""

    def __init__(self, reading: Reading) -> None:
        self._reading, self._as_read = reading, reading.locate
        self._before = replace(reading, links=list(reading.links))
        self._became: dict[str, str] = {}
        self._dropped: set[str] = set()
        self.blocks: dict[complex, str] = {}  # that were added, by their places
        reading.locate = self._locate

    def now(self, link: str) -> str:
        while link in self._became:
            link = self._became[link]
        return link

    def _locate(self, reference: Reference, offset: Array) -> Located:
        is_named = any(link.name == reference.name for link in self._before.links)
        if is_named and not reference.key and not offset.any():
            located = Located(reference.name, None)
        else:
            located = self._as_read(reference, offset)
        link = self.now(located.link)
        if located.at is not None and reference.key and not offset.any():
            point = point_of(self._reading, located.at)
            link = next((name for at, name in self.blocks.items() if abs(at - point) <= SAME_PLACE), link)
        if link in self._dropped:
            raise refusal("bad_place", f"is on '{link}', which is left out. Pick a line or a point that is not.")
        is_merged = link != located.link or link in self._became.values()
        is_on_a_line = is_merged and located.at is None and reference.key  # which is no longer all of its link
        if is_on_a_line and (ends := side_of(self._before, "", reference).ends):
            located = located._replace(at=xy(sum(ends) / len(ends)))
        return located._replace(link=link)

    def remove_joints(self, joints: Collection[ReadJoint], why: str) -> None:
        """`why` follows "which"."""
        for read in list(joints):
            self._reading.joints.remove(read)
            self._reading.idle_joints[read.joint.name] = why

    def drop(self, links: Collection[str], why: str) -> None:
        reading = self._reading
        self._dropped.update(links)
        reading.links = [link for link in reading.links if link.name not in links]
        self.remove_joints([read for read in reading.joints if set(read.joint.links).intersection(links)], why)

    def drop_what_is_loose(self) -> None:
        reading = self._reading
        holding = [read.joint.links for read in reading.joints if isinstance(read.joint, Pin | Slider | Slot | Cam)]
        held = depths(GROUND, holding)
        loose = [link.name for link in reading.links if link.name not in held]
        self.drop(loose, "is between links that nothing joins to the ground")
        reading.findings = [
            each for each in reading.findings if each.kind != "assumed_tie" or set(each.about).isdisjoint(loose)
        ]
        reading.findings += left_out("parts_left_out", loose, "as nothing joins them to the ground")

    def weld(self, first: str, second: str, item: str) -> None:
        """The first keeps its name, unless the second is the ground."""
        reading = self._reading
        kept, gone = self.now(first), self.now(second)
        if gone == GROUND:
            kept, gone = gone, kept
        if kept == gone:
            return
        links = {link.name: link for link in reading.links}
        if kept == GROUND:
            reading.ground += links[gone].members
        else:
            links[kept] = self._together(links[kept], links[gone])
        reading.links = [link for name, link in links.items() if name != gone]
        self._became[gone] = kept
        self.remove_joints(reading.between(kept, gone), f"'{item}' makes rigid")
        for read in reading.joints:
            ours, theirs = map(self.now, read.joint.links)
            read.joint = replace(read.joint, links=(ours, theirs))

    def _together(self, kept: ReadLink, gone: ReadLink) -> ReadLink:
        ours, theirs = kept.outlines, gone.outlines
        has_solids = kept.pieces is not None or gone.pieces is not None
        return replace(
            kept,
            points=tuple(dict.fromkeys((*kept.points, *gone.points))),
            members=[*kept.members, *gone.members],
            pieces=[*(kept.pieces or ()), *(gone.pieces or ())] if has_solids else None,
            solid=kept.solid or gone.solid,
            hollow=[*kept.hollow, *gone.hollow],
            bars=(*(kept.bars or ()), *(gone.bars or ())),
            outlines=Weighable(ours.bars + theirs.bars, ours.curves + theirs.curves, ours.plates + theirs.plates),
            declared=self._declared_together(kept.declared, gone.declared) if kept.declared and gone.declared else None,
        )

    def _declared_together(self, kept: Link, gone: Link) -> Link:
        scope = Scope(self._reading.points, [], [])
        bodies = [body_of(link, scope) for link in (kept, gone)]
        mass = sum(body.mass for body in bodies)
        center = sum(body.mass * body.center for body in bodies) / mass if mass else bodies[0].center
        if kept.section or gone.section:
            text = f"No internal forces for '{kept.name}', as it is welded from two links of a file."
            self._reading.findings.append(Finding("no_beam", text, [kept.name]))
        return Link(
            name=kept.name,
            points=tuple(dict.fromkeys((*kept.points, *gone.points))),
            mass=mass,
            center=xy(center),
            inertia=sum(body.inertia + body.mass * abs(body.center - center) ** 2 for body in bodies),
            bars=(),
        )

    def thin_out_pins(self, wanted: Collection[str]) -> None:
        """Three links on one pin need two joints. Where a weld or a new pin makes more, the `wanted` ones stay."""
        reading = self._reading
        pins = [(read, point_of(reading, read.joint.at)) for read in reading.joints if isinstance(read.joint, Pin)]
        kept: list[tuple[ReadJoint, complex]] = []
        for read, point in sorted(pins, key=lambda pin: pin[0].joint.name not in wanted):
            first, second = read.joint.links
            if second in depths(first, [other.joint.links for other, at in kept if abs(at - point) <= SAME_PLACE]):
                self.remove_joints([read], "another pin in the same place now stands for")
            else:
                kept.append((read, point))
