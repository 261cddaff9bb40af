"""Opens and saves documents without losing anything of the user's."""

import os
import tempfile
import zipfile
import zlib
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import FreeCAD

from ...core.errors import InputError, listing
from ...formats.files import replacing, require_file
from ..host.versions import RUNNING, ascii_name, clamped_values, describe, open_archive, saved_file, unknown_objects
from ..objects.lifecycle import repair
from .ascii_copy import write_ascii_copies

_MODEL, _VIEW = "Document.xml", "GuiDocument.xml"


def _read_archive(path: Path) -> ElementTree.Element:
    require_file(path)
    try:
        with open_archive(path) as archive:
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
        UnicodeDecodeError,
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


def _with_linked_files(path: Path) -> dict[Path, ElementTree.Element]:
    """The Document.xml of a file, and after it those of all that it links to."""
    models = {path.resolve(): _read_archive(path)}
    queue = [path]
    for file in queue:
        for name in dict.fromkeys(link.get("file", "") for link in models[file.resolve()].iter("XLink")):
            linked = (file.resolve().parent / name).resolve()
            if not name or linked in models:
                continue
            if not linked.is_file():
                raise InputError(
                    f"'{file}' links to '{name}', which is missing. "
                    f"Put it back at '{linked}', or mend the link in FreeCAD."
                )
            models[linked] = _read_archive(linked)
            queue.append(linked)
    return models


def start_hidden_gui() -> None:
    """Without a GUI, FreeCAD drops colours and visibility on saving. One with no window keeps them."""
    if not FreeCAD.GuiUp:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        # Qt warns that it cannot raise a notification here, and FreeCAD locks up as it notifies of that warning.
        os.environ["QT_LOGGING_RULES"] = "*.warning=false"
        import FreeCADGui  # noqa: PLC0415 - only once the platform is set
        from PySide import QtCore, QtWidgets  # noqa: PLC0415

        application = QtWidgets.QApplication.instance() or QtWidgets.QApplication([])

        def put_off_question() -> None:
            if (dialog := application.activeModalWidget()) is not None:
                dialog.close()

        # After an upgrade FreeCAD asks whether to copy the old settings, and would wait for ever for the answer.
        timer = QtCore.QTimer(interval=100, timeout=put_off_question)
        timer.start()
        FreeCADGui.showMainWindow()
        timer.stop()


def open_document(path: str | os.PathLike[str], *, to_save: bool = False) -> Any:
    """Open a document after checking that it, and every file that it links to, is whole.

    In a script with no GUI, pass `to_save` if it will be saved. That starts a hidden GUI, without which
    every shape would reopen hidden.
    """
    file = Path(path)
    models = _with_linked_files(file)
    already_open = list(FreeCAD.listDocuments().values())
    if to_save:
        start_hidden_gui()
    try:
        document = _open(models)
    except (OSError, RuntimeError) as error:
        raise InputError(f"FreeCAD cannot open '{file}': {error}. Check that it opens in FreeCAD itself.") from None
    for opened in FreeCAD.listDocuments().values():
        model = models.get(Path(opened.FileName).resolve())
        if opened not in already_open and model is not None:
            _restore_clamped_values(opened)
            _restore_visibility(opened, model)
    repair(document)
    return document


def _open(models: dict[Path, ElementTree.Element]) -> Any:
    file = next(iter(models))
    if RUNNING >= (1, 1) or not any(describe(model).names_outside_ascii for model in models.values()):
        return FreeCAD.openDocument(str(file))
    for document in FreeCAD.listDocuments().values():
        if Path(document.FileName).resolve() == file:
            return document
    with tempfile.TemporaryDirectory() as folder:
        copies = write_ascii_copies(models, Path(folder).resolve())
        document = FreeCAD.openDocument(str(copies[file]))
        originals = {copy: path for path, copy in copies.items()}
        for opened in FreeCAD.listDocuments().values():
            if (original := originals.get(Path(opened.FileName).resolve())) is not None:
                label = opened.Label
                opened.FileName, opened.Label = str(original), label  # tables of loads are looked for beside it
    return document


def _restore_clamped_values(document: Any) -> None:
    """Or the next recompute would move the parts to fit the clamped ones."""
    for object_name, name in saved_file(document).out_of_range:
        joint = document.getObject(object_name)
        if joint is not None and not name.startswith("Angle") and name in (values := clamped_values(joint)):
            proxy, joint.Proxy = joint.Proxy, None  # which would run the solver
            setattr(joint, name, values[name])
            joint.Proxy = proxy


def _restore_visibility(document: Any, model: ElementTree.Element) -> None:
    """A GUI hides every shape of a file that was saved without one."""
    with open_archive(document.FileName) as archive:
        viewless = _VIEW not in archive.namelist()
    for saved in model.iterfind("ObjectData/Object") if viewless and FreeCAD.GuiUp else ():
        flag, obj = (
            saved.find("Properties/Property[@name='Visibility']/Bool"),
            document.getObject(name := saved.get("name", "")) or document.getObject(ascii_name(name)),
        )
        if obj is not None and flag is not None:
            obj.ViewObject.Visibility = flag.get("value") == "true"


def require_holdable(document: Any) -> None:
    """Refuses a document that this FreeCAD would not save whole."""
    version, lost = saved_file(document).version, unknown_objects(document)
    name, running = Path(document.FileName).name, ".".join(map(str, RUNNING))
    if lost or version > RUNNING:
        why = f"would drop {listing(lost)}" if lost else "would drop what it does not know"
        raise InputError(
            f"'{name}' was saved by FreeCAD {document.getProgramVersion().split('R')[0]}, and this is {running}, "
            f"which {why}. Use a FreeCAD as new as the file, or write the results with --csv."
        )
    foreign = [name for one in document.getDependentDocuments() for name in saved_file(one).names_outside_ascii]
    if foreign and RUNNING < (1, 1):
        raise InputError(
            f"FreeCAD {running} would rename {listing(foreign)} in writing '{name}'. "
            "Use FreeCAD 1.1 or later, or write the results with --csv."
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
            open_archive(Path(folder, "copy.FCStd")) as saved,
            zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED) as written,
        ):
            for name in saved.namelist():  # FreeCAD reads the members in this order
                data = saved.read(name)
                if name in (_MODEL, _VIEW) and origin.is_file():
                    tree = ElementTree.fromstring(data)
                    _keep_proxies(tree, origin, name)
                    _keep_clamped_values(tree, document)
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
    with open_archive(origin) as archive:
        before = _proxies(ElementTree.fromstring(archive.read(member))) if member in archive.namelist() else {}
    for name, proxy in _proxies(tree).items():
        if "module" not in proxy.attrib and name in before and "module" in before[name].attrib:
            proxy.attrib = before[name].attrib


def _keep_clamped_values(tree: ElementTree.Element, document: Any) -> None:
    """What FreeCAD 1.1 clamped on opening is written as it was saved."""
    for saved in tree.iterfind("ObjectData/Object"):
        joint = document.getObject(saved.get("name", ""))
        for name, value in clamped_values(joint).items() if hasattr(joint, "JointType") else ():
            for number in saved.iterfind(f"Properties/Property[@name='{name}']/Float"):
                number.set("value", repr(value))


def _relink(tree: ElementTree.Element, old_folder: Path, new_folder: Path) -> None:
    for link in tree.iter("XLink"):
        if (name := link.get("file")) and not Path(name).is_absolute():
            linked = (old_folder / name).resolve()
            link.set(
                "file",
                Path(os.path.relpath(linked, new_folder) if linked.drive == new_folder.drive else linked).as_posix(),
            )
