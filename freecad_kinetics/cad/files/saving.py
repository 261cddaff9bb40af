"""Saves copies of documents without losing anything of the user's."""

import os
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from ...core.errors import listing, refusal
from ...formats.files import replacing
from ..host.types import Document, is_joint
from ..host.versions import RUNNING, clamped_values, open_archive, saved_file, unknown_objects
from .ascii_copy import MODEL, VIEW


def require_holdable(document: Document) -> None:
    """Refuses a document that this FreeCAD would not save whole."""
    version, lost = saved_file(document).version, unknown_objects(document)
    name, running = Path(document.FileName).name, ".".join(map(str, RUNNING))
    if lost or version > RUNNING:
        why = f"would drop {listing(lost)}" if lost else "would drop what it does not know"
        raise refusal(
            "newer_format",
            f"'{name}' was saved by FreeCAD {document.getProgramVersion().split('R')[0]}, and this is {running}, "
            f"which {why}. Use a FreeCAD as new as the file, or write the results with --csv.",
        )
    foreign = [name for used in document.getDependentDocuments() for name in saved_file(used).names_outside_ascii]
    if foreign and RUNNING < (1, 1):
        raise refusal(
            "newer_format",
            f"FreeCAD {running} would rename {listing(foreign)} in writing '{name}'. "
            "Use FreeCAD 1.1 or later, or write the results with --csv.",
        )


def save_copy(document: Document, path: str | os.PathLike[str]) -> None:
    """Write a copy whole or not at all, with its links to other files working from where it is put."""
    target, origin = Path(path), Path(document.FileName)
    if target.suffix.lower() != ".fcstd":
        raise refusal("bad_file", f"'{target}' is no name for a FreeCAD document. End it in .FCStd.")
    require_holdable(document)
    linked = [Path(used.FileName) for used in document.getDependentDocuments() if used is not document]
    if target.exists() and any(file.is_file() and file.samefile(target) for file in linked):
        raise refusal("bad_file", f"'{target}' is a file that '{document.Label}' links to. Choose another name.")
    with replacing(target) as scratch, tempfile.TemporaryDirectory() as folder:
        document.saveCopy(str(Path(folder, "copy.FCStd")))
        with (
            open_archive(Path(folder, "copy.FCStd")) as saved,
            zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED) as written,
        ):
            for name in saved.namelist():  # FreeCAD reads the members in this order
                data = saved.read(name)
                if name in (MODEL, VIEW) and origin.is_file():
                    tree = ElementTree.fromstring(data)
                    _keep_proxies(tree, origin, name)
                    _keep_clamped_values(tree, document)
                    _relink(tree, origin.parent, target.resolve().parent)
                    data = ElementTree.tostring(tree, encoding="utf-8", xml_declaration=True)
                written.writestr(name, data)


def _proxies(tree: ElementTree.Element) -> dict[str, ElementTree.Element]:
    holders = (*tree.iterfind("ObjectData/Object"), *tree.iterfind("ViewProviderData/ViewProvider"))
    proxies = {}
    for holder in holders:
        if (proxy := holder.find("Properties/Property[@name='Proxy']/Python")) is not None:
            proxies[holder.get("name", "")] = proxy
    return proxies


def _keep_proxies(tree: ElementTree.Element, origin: Path, member: str) -> None:
    """FreeCAD forgets which addon an object belongs to if that addon is not installed here."""
    with open_archive(origin) as archive:
        before = _proxies(ElementTree.fromstring(archive.read(member))) if member in archive.namelist() else {}
    for name, proxy in _proxies(tree).items():
        if "module" not in proxy.attrib and name in before and "module" in before[name].attrib:
            proxy.attrib = before[name].attrib


def _keep_clamped_values(tree: ElementTree.Element, document: Document) -> None:
    """What FreeCAD 1.1 clamped on opening is written as it was saved."""
    for saved in tree.iterfind("ObjectData/Object"):
        joint = document.getObject(saved.get("name", ""))
        if not is_joint(joint):
            continue
        for name, value in clamped_values(joint).items():
            for number in saved.iterfind(f"Properties/Property[@name='{name}']/Float"):
                number.set("value", repr(value))


def _relink(tree: ElementTree.Element, old_folder: Path, new_folder: Path) -> None:
    for link in tree.iter("XLink"):
        if (name := link.get("file")) and not Path(name).is_absolute():
            linked = (old_folder / name).resolve()
            if linked.drive == new_folder.drive:
                linked = Path(os.path.relpath(linked, new_folder))
            link.set("file", linked.as_posix())
