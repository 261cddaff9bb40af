"""Opens and saves documents without losing anything of the user's."""

import os
import re
import tempfile
import zipfile
import zlib
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import FreeCAD

from ..core._errors import InputError, listing
from ..formats._files import replacing, require_file
from ._objects import repair

_MODEL, _VIEW = "Document.xml", "GuiDocument.xml"


def _read_archive(path: Path) -> ElementTree.Element:
    require_file(path)
    try:
        with zipfile.ZipFile(path) as archive:
            if _MODEL not in archive.namelist():
                raise InputError(f"'{path}' is not a FreeCAD document. Give an .FCStd file that FreeCAD saved.")
            if (broken := archive.testzip()) is not None:
                raise zipfile.BadZipFile(f"{broken} is corrupt")
            model = ElementTree.fromstring(archive.read(_MODEL))
            if missing := {name for part in model.iter("Part") if (name := part.get("file"))} - set(archive.namelist()):
                raise zipfile.BadZipFile(f"{min(missing)} is missing")
            return model
    except (
        zipfile.BadZipFile,
        zlib.error,
        ElementTree.ParseError,
        EOFError,
        NotImplementedError,
        RuntimeError,
    ) as error:
        with path.open("rb") as file:
            if file.read(2) != b"PK":
                raise InputError(
                    f"'{path}' is not a FreeCAD document. Give an .FCStd file that FreeCAD saved."
                ) from None
        raise InputError(
            f"'{path}' is damaged ({error}). Use its backup (.FCBak), or save it again from FreeCAD."
        ) from None


def _require_linked_files(path: Path, model: ElementTree.Element, seen: set[Path]) -> None:
    for name in dict.fromkeys(link.get("file", "") for link in model.iter("XLink")):
        linked = (path.parent / name).resolve()
        if name and linked not in seen:
            seen.add(linked)
            if not linked.is_file():
                raise InputError(
                    f"'{path}' links to '{name}', which is missing. "
                    f"Put it back at '{linked}', or mend the link in FreeCAD."
                )
            _require_linked_files(linked, _read_archive(linked), seen)


def start_hidden_gui() -> None:
    """Without a GUI, FreeCAD drops colours and visibility on saving. One with no window keeps them."""
    if not FreeCAD.GuiUp:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        import FreeCADGui  # noqa: PLC0415 - only once the platform is set

        FreeCADGui.showMainWindow()


def open_document(path: str | os.PathLike[str], *, to_save: bool = False) -> Any:
    """Open a document after checking that it, and every file that it links to, is whole.

    In a script with no GUI, pass `to_save` if it will be saved. That starts a hidden GUI, without which
    every shape would reopen hidden.
    """
    file = Path(path)
    model = _read_archive(file)
    _require_linked_files(file, model, {file.resolve()})
    if to_save:
        start_hidden_gui()
    try:
        document = FreeCAD.openDocument(str(file.resolve()))
    except (OSError, RuntimeError) as error:
        raise InputError(f"FreeCAD cannot open '{file}': {error}. Check that it opens in FreeCAD itself.") from None
    with zipfile.ZipFile(file) as archive:
        viewless = _VIEW not in archive.namelist()
    for saved in model.iterfind("ObjectData/Object") if viewless and FreeCAD.GuiUp else ():
        flag, obj = (
            saved.find("Properties/Property[@name='Visibility']/Bool"),
            document.getObject(saved.get("name", "")),
        )
        if obj is not None and flag is not None:
            obj.ViewObject.Visibility = flag.get("value") == "true"
    repair(document)
    return document


def require_holdable(document: Any) -> None:
    """Refuses a document that this FreeCAD would not save whole."""
    if not document.FileName or not Path(document.FileName).is_file():
        return
    saved_by = re.match(r"(\d{1,2})\.(\d+)", document.getProgramVersion())
    running = FreeCAD.Version()[:2]
    known = {*document.supportedTypes(), *(obj.TypeId for obj in document.Objects)}
    lost = [
        one.get("name", "")
        for one in _read_archive(Path(document.FileName)).iterfind("Objects/Object")
        if one.get("type") not in known
    ]
    if lost or (saved_by and tuple(map(int, saved_by.groups())) > tuple(map(int, running))):
        why = f"would drop {listing(lost)}" if lost else "would drop what it does not know"
        raise InputError(
            f"'{Path(document.FileName).name}' was saved by FreeCAD {document.getProgramVersion().split('R')[0]}, "
            "and this is "
            f"{'.'.join(running)}, which {why}. Use a FreeCAD as new as the file, or write the results with --csv."
        )


def save_copy(document: Any, path: str | os.PathLike[str]) -> None:
    """Write a copy whole or not at all, with its links to other files working from where it is put."""
    target, origin = Path(path), Path(document.FileName)
    if target.suffix.lower() != ".fcstd":
        raise InputError(f"'{target}' is no name for a FreeCAD document. End it in .FCStd.")
    require_holdable(document)
    linked = [Path(one.FileName) for one in document.getDependentDocuments() if one is not document]
    if target.exists() and any(one.is_file() and one.samefile(target) for one in linked):
        raise InputError(f"'{target}' is a file that '{document.Label}' links to. Choose another name.")
    with replacing(target) as scratch, tempfile.TemporaryDirectory() as folder:
        document.saveCopy(str(Path(folder, "copy.FCStd")))
        with (
            zipfile.ZipFile(Path(folder, "copy.FCStd")) as saved,
            zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED) as written,
        ):
            for name in saved.namelist():  # FreeCAD reads the members in this order
                data = saved.read(name)
                if name in (_MODEL, _VIEW) and origin.is_file():
                    tree = ElementTree.fromstring(data)
                    _keep_proxies(tree, origin, name)
                    _relink(tree, origin.parent, target.resolve().parent)
                    data = ElementTree.tostring(tree, encoding="utf-8", xml_declaration=True)
                written.writestr(name, data)


def _proxies(tree: ElementTree.Element) -> dict[str, ElementTree.Element]:
    holders = (*tree.iterfind("ObjectData/Object"), *tree.iterfind("ViewProviderData/ViewProvider"))
    return {
        one.get("name", ""): found
        for one in holders
        if (found := one.find("Properties/Property[@name='Proxy']/Python")) is not None
    }


def _keep_proxies(tree: ElementTree.Element, origin: Path, member: str) -> None:
    """FreeCAD forgets which addon an object belongs to if that addon is not installed here."""
    with zipfile.ZipFile(origin) as archive:
        before = _proxies(ElementTree.fromstring(archive.read(member))) if member in archive.namelist() else {}
    for name, proxy in _proxies(tree).items():
        if "module" not in proxy.attrib and name in before and "module" in before[name].attrib:
            proxy.attrib = before[name].attrib


def _relink(tree: ElementTree.Element, old_folder: Path, new_folder: Path) -> None:
    for link in tree.iter("XLink"):
        if (name := link.get("file")) and not Path(name).is_absolute():
            linked = (old_folder / name).resolve()
            link.set(
                "file",
                Path(os.path.relpath(linked, new_folder) if linked.drive == new_folder.drive else linked).as_posix(),
            )
