"""Parts that only stand where they were put: plain solids, or those of an addon's assembly."""

from collections.abc import Iterator, Sequence
from typing import cast

from ...host.geometry import matrix
from ...host.types import DocumentObject, Feature
from ...host.versions import is_visible
from ..solids.finding import SolidFinder, is_array, is_shown, replacement_of, require_linked
from .elements import part_under
from .tree import FRAME, Part, PartTree, Spot, coordinate_system_of, is_datum

_FEWEST_IN_A_LUMP = 2
_LUMPS = ("Part::MultiFuse", "Part::Fuse", "Part::Compound")


def is_assembly3(obj: DocumentObject) -> bool:
    return hasattr(obj, "_SolverType") and len(getattr(obj, "Group", ())) >= 3


def _assembly3_around(obj: DocumentObject) -> Iterator[DocumentObject]:
    """Such containers, from the nearest. Each has a group between it and its parts."""
    for group in obj.InList:
        for container in filter(is_assembly3, group.InList if obj in getattr(group, "Group", ()) else ()):
            yield container
            yield from _assembly3_around(container)
            return


def path_to(obj: DocumentObject) -> list[DocumentObject]:
    """From the top of the document, with the object itself."""
    path = [obj]
    while parent := coordinate_system_of(path[0]) or path[0].getParentGeoFeatureGroup():
        path.insert(0, parent)
    return path


def _members_of(lump: DocumentObject) -> list[DocumentObject]:
    if lump.isDerivedFrom("Part::Fuse"):
        return [getattr(lump, name) for name in ("Base", "Tool")]
    return list(getattr(lump, "Shapes", None) or getattr(lump, "Links", ()))


def _latest_form(obj: DocumentObject) -> DocumentObject:
    later = replacement_of(obj)
    return obj if later is None else _latest_form(later)


class PosedTree(PartTree):
    """Its subnames start with the name of an object at the top of the document."""

    def __init__(self, objects: Sequence[DocumentObject], may_split: bool = True) -> None:
        self.document = objects[0].Document
        super().__init__(self.document.Label)
        self.split: list[str] = []  # the labels of the objects whose pieces are the parts
        self._earlier: dict[str, str] = {}  # the key of the part that each object has since been made into
        self._finder = SolidFinder()
        # Without its addon, such a container no longer places what it holds. Only the outermost places them all.
        if containers := list(_assembly3_around(objects[0])):
            self.above = matrix(cast(Feature, containers[-1]).Placement)
        latest = {obj: _latest_form(obj) for obj in objects}
        made = [now for obj, now in latest.items() if now is not obj]
        for obj, own in latest.items():
            # One that has since gone into another's fusion or cut is there no longer by itself.
            now = next((whole for whole in made if not is_visible(own) and own in whole.OutListRecursive), own)
            if now is not obj:
                self._earlier[obj.Name] = now.Name
            self._add(now.Name, now.Label, "".join(f"{step.Name}." for step in path_to(now)), now, None)
        while may_split and (lump := self._lump()) is not None:
            self._take_apart(lump)

    def _add(self, key: str, label: str, subname: str, obj: DocumentObject, whole: DocumentObject | None) -> None:
        require_linked(obj)
        if not getattr(obj, "ElementCount", 0):
            self.parts[key] = Part(label, subname, obj, shown_in=whole)
            return
        for name, child in self._children(obj):
            number = name[:-1]
            self._add(f"{key}.{number}", f"{label} {number}", subname + name, child.getLinkedObject(True), whole or obj)

    def _children(self, obj: DocumentObject) -> Iterator[tuple[str, DocumentObject]]:
        for name in obj.getSubObjects():
            if (child := obj.getSubObject(name, retType=1)) is not None and is_shown(obj, name, child):
                yield name, child

    def _solid_count(self, subname: str) -> int:
        return len(self._finder.contents(*self.rooted(subname)).solids)

    def _lump(self) -> str | None:
        """A part that must be the whole mechanism: the only one, or one with most of the solids."""
        counts = {key: self._solid_count(part.subname) for key, part in self.parts.items() if part.solid is None}
        for key, count in counts.items():
            is_fusion = any(map(self.parts[key].obj.isDerivedFrom, _LUMPS)) and not self.split
            if len(self.parts) == 1 and (count >= _FEWEST_IN_A_LUMP or is_fusion):
                return key
            if count > max(_FEWEST_IN_A_LUMP, 2 * (len(self.parts) - 1)) and len(self.parts) == 2 and not self.split:
                return key
        return None

    def _take_apart(self, key: str) -> None:
        lump = self.parts.pop(key)
        self.split.append(lump.label)
        target, whole = lump.obj.getLinkedObject(True), lump.shown_in or lump.obj
        if any(map(target.isDerivedFrom, _LUMPS)):
            members = [(f"{member.Name}.", member) for member in _members_of(target)]
        elif is_array(target) or not target.isDerivedFrom("Part::Feature"):
            members = list(self._children(lump.obj))
        else:
            for index in range(self._solid_count(lump.subname)):
                name = f"Solid{index + 1}"
                self.parts[f"{key}.{name}"] = lump._replace(label=f"{lump.label}.{name}", solid=index, shown_in=whole)
            return
        for name, member in members:
            if self._solid_count(lump.subname + name):
                is_own = member.Document is self.document and member.Name not in self.parts
                own_key = member.Name if is_own else f"{key}.{name[:-1]}"
                self._add(own_key, member.Label, lump.subname + name, member, whole)

    def rooted(self, subname: str) -> tuple[DocumentObject, str]:
        first, _, rest = subname.partition(".")
        return cast(DocumentObject, self.document.getObject(first)), rest

    def find(self, root: DocumentObject, subname: str) -> Spot | None:
        if root.Document is not self.document:
            return None
        *names, element = (name for name in subname.split(".") if not name.startswith(";"))
        names[:0] = [step.Name for step in path_to(root)]
        # FreeCAD may or may not name a plain group on the way, so a part is known by the end of its own path.
        for key, part in self.parts.items():
            own = part.subname.split(".")[:-1]
            tail = own[-2:] if own[-1].isdigit() else own[-1:]
            for start in range(len(names)):
                if names[start : start + len(tail)] == tail and self._is_on(part, element):
                    return Spot(key, part.subname + "".join(f"{name}." for name in names[start + len(tail) :]), element)
        path = "".join(f"{name}." for name in names)
        if element and (piece := self._piece_with(path, element)) is not None:
            return Spot(piece, path, element)
        if (later := self._earlier.get(root.Name)) in self.parts:
            return Spot(later, path, element)
        obj = self.object_at(path)
        return Spot(FRAME, path, element) if obj is not None and is_datum(obj) else None

    def _piece_with(self, path: str, element: str) -> str | None:
        """A click on a fusion or a compound gives an element of the whole, and not of what it is made from."""
        whole = self.object_at(path)
        pieces = [key for key, part in self.parts.items() if whole is not None and part.shown_in is whole]
        if not pieces or (picked := self.element(path, element)) is None:
            return None
        return part_under(self, picked, pieces)

    def _is_on(self, part: Part, element: str) -> bool:
        """Whether an element of a part's object belongs to the part's own solid."""
        if part.solid is None or element.startswith("Solid"):
            return part.solid is None or element == f"Solid{part.solid + 1}"
        whole = cast(Feature, part.obj.getLinkedObject(True)).Shape
        try:
            picked = whole.getElement(element)
        except (RuntimeError, IndexError, ValueError):
            return False
        solid = whole.Solids[part.solid]
        own = {"Face": solid.Faces, "Edge": solid.Edges}.get(picked.ShapeType) or solid.Vertexes
        return any(map(picked.isSame, own))
