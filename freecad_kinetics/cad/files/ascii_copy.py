"""Copies of documents whose objects have ASCII names, since FreeCAD 1.0 cuts every link to any other."""

import re
import zipfile
from collections.abc import Collection, Mapping
from pathlib import Path
from xml.etree import ElementTree

from ..host.versions import ascii_name, describe, open_archive

MODEL, VIEW = "Document.xml", "GuiDocument.xml"  # members of the archive that a document is
# Where a name may stand. All else, such as a label, is the user's text.
_NAMING_TAGS = ("Object", "ObjectDeps", "Dep", "Link", "LinkSub", "Sub", "XLink", "XLinkSub", "ViewProvider", "Expand")
_WORD_OR_LABEL = re.compile(r"<<.*?>>|\w+")


def _rename(tree: ElementTree.Element, names: Collection[str]) -> None:
    def renamed(text: str) -> str:
        return _WORD_OR_LABEL.sub(lambda word: ascii_name(word[0]) if word[0] in names else word[0], text)

    for element in tree.iter():
        for key, text in element.items():
            is_formula = key == "expression" or (key == "content" and text.startswith("="))
            if is_formula or (element.tag in _NAMING_TAGS and key != "file"):
                element.set(key, renamed(text))


def write_ascii_copies(models: Mapping[Path, ElementTree.Element], folder: Path) -> dict[Path, Path]:
    """`models` has the Document.xml of a file and of all that it links to. Returns where each one's copy is."""
    names = {name for model in models.values() for name in describe(model).names_outside_ascii}
    copies = {path: folder / str(index) / path.name for index, path in enumerate(models)}
    for path, copy in copies.items():
        copy.parent.mkdir()
        with open_archive(path) as original, zipfile.ZipFile(copy, "w") as written:
            for member in original.namelist():
                data = original.read(member)
                if member in (MODEL, VIEW):
                    tree = ElementTree.fromstring(data)
                    _rename(tree, names)
                    for link in tree.iter("XLink"):
                        if (linked := copies.get((path.parent / link.get("file", "")).resolve())) is not None:
                            link.set("file", f"../{linked.parent.name}/{linked.name}")
                    data = ElementTree.tostring(tree, encoding="utf-8", xml_declaration=True)
                written.writestr(member, data)
    return copies
