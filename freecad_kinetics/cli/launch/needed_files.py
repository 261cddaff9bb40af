"""The user's files that a command needs, described so that FreeCAD can check that it sees the same ones."""

import contextlib
import html
import os
import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ...core.errors import InputError


@contextlib.contextmanager
def needed_files(source: Path, outputs: Sequence[Path]) -> Iterator[list[dict[str, Any]]]:
    """An input is known by its size and time. An output's folder is known by a file that is put there meanwhile.

    A sandbox has a /tmp of its own, where writing would succeed and the result be lost.
    """
    files: list[dict[str, Any]] = [
        {"path": str(path), "size": path.stat().st_size, "time": path.stat().st_mtime}
        for path in (source, *_linked_files(source))
    ]
    with contextlib.ExitStack() as markers:
        for path in outputs:
            try:
                handle, marker = tempfile.mkstemp(prefix="kinetics-", suffix=".tmp", dir=path.resolve().parent)
            except OSError as error:
                raise InputError(
                    f"'{path}' cannot be written: {error.strerror}. Choose another name or folder."
                ) from None
            os.close(handle)
            markers.callback(Path(marker).unlink, missing_ok=True)
            files.append({"path": str(path), "marker": Path(marker).name})
        yield files


def _linked_files(source: Path) -> list[Path]:
    """Those that exist, also through other files. What is missing or damaged is reported when it is opened."""
    documents = [source.resolve()]
    for document in documents:
        with (
            contextlib.suppress(OSError, KeyError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error),
            zipfile.ZipFile(document) as archive,
        ):
            for name in set(re.findall(rb'<XLink file="([^"]+)"', archive.read("Document.xml"))):
                linked = (document.parent / html.unescape(name.decode(errors="replace"))).resolve()
                if linked.is_file() and linked not in documents:
                    documents.append(linked)
    return documents[1:]
