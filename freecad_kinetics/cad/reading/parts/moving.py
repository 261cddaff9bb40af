"""Copies parts into a scratch document, where they can be moved."""

from collections.abc import Iterable

from ...host.scratch import without_warnings
from ...host.types import Document, DocumentObject


def copy_into(scratch: Document, objects: Iterable[DocumentObject]) -> None:
    """With all that they depend on, and under the same names. Links to other files go on pointing at those."""
    listed = list(dict.fromkeys(objects))
    scratch.FileName = listed[0].Document.FileName  # FreeCAD finds other files from there
    with without_warnings():
        scratch.copyObject(listed, True)
    for obj in scratch.Objects:
        obj.purgeTouched()
