"""Reading text however it was saved, and writing files whole or not at all."""

import codecs
import os
import secrets
import shutil
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..core.errors import refusal
from ..core.limits import MAX_FILE_BYTES

IMAGE_SUFFIXES = (".png", ".svg", ".pdf")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows' Western code page is assumed only for the signs that units need, which most code pages share.
_UNIT_SIGNS = "°²³·µ\xa0".encode("cp1252")


_watchers: list[list[Path]] = []


@contextmanager
def files_read() -> Iterator[list[Path]]:
    """Collects the text files that are read meanwhile, such as the tables that a mechanism names."""
    _watchers.append([])
    try:
        yield _watchers[-1]
    finally:
        _watchers.pop()


def require_file(path: Path) -> None:
    if path.is_dir():
        raise refusal("bad_file", f"'{path}' is a folder. Give the path of a file.")
    if not path.is_file():
        message = f"There is no file '{path}'. Check the name and the folder."
        if any("freecad" in os.environ.get(name, "").lower() for name in ("SNAP_NAME", "FLATPAK_ID")):
            message += " If it does exist, FreeCAD's sandbox hides it: move it to your home folder."
        raise refusal("bad_file", message)
    if not os.access(path, os.R_OK):
        raise refusal("bad_file", f"'{path}' cannot be read. Check its permissions.")


def read_text(path: Path) -> str:
    require_file(path)
    if path.stat().st_size > MAX_FILE_BYTES:
        raise refusal(
            "bad_file", f"'{path}' is larger than the limit of {MAX_FILE_BYTES // 10**6} MB. Give a smaller file."
        )
    data = path.read_bytes()
    for watcher in _watchers:
        watcher.append(path)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or not data.translate(None, _UNIT_SIGNS).isascii():
            line = data[: error.start].count(b"\n") + 1
            raise refusal(
                "bad_file", f"'{path}' is not UTF-8 or UTF-16 text, at line {line}. Save it as UTF-8 text."
            ) from None
        text = data.decode("cp1252")
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text)


def require_writable(path: Path) -> None:
    if path.is_dir():
        raise refusal("bad_file", f"'{path}' is a folder. Give the name of a file to write.")
    if not path.parent.is_dir():
        raise refusal("bad_file", f"'{path}' cannot be written: there is no folder '{path.parent}'. Create it first.")
    if not os.access(path.parent, os.W_OK) or (path.exists() and not (path.is_file() and os.access(path, os.W_OK))):
        raise refusal("bad_file", f"'{path}' cannot be written. Choose another name or folder.")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file with the same name, which replaces `path` once the block has finished."""
    require_writable(path)
    target = path.resolve()
    # Not from tempfile, whose folders are private: on Windows, a file that is moved out of one stays so.
    # Not hidden either, since a Snap may not make hidden files in the home folder.
    folder = target.parent / f"kinetics-{secrets.token_hex(8)}.tmp"
    try:
        folder.mkdir()
        try:
            scratch = folder / path.name
            if target.exists():  # its content may be private, also while it is written
                scratch.touch(mode=target.stat().st_mode & 0o777 | 0o600)
            yield scratch
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            shutil.rmtree(folder, ignore_errors=True)
    except OSError as error:
        raise refusal(
            "bad_file", f"'{path}' cannot be written: {error.strerror}. Choose another name or folder."
        ) from None
