"""How FreeCAD is started without a window in each form that it comes in, and which files it can then see."""

import os
import re
import shutil
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

FLATPAK_IDS = ("org.freecad.FreeCAD", "org.freecadweb.FreeCAD")
_APPLICATION_ID = re.compile(r"(?:app/)?([A-Za-z][\w-]*(?:\.[\w-]+){2,})(?:/.*)?")
_GUI_NAMES = ("freecad", "freecad-daily", "freecad-python3")
_CONSOLE_NAMES = ("freecadcmd", "FreeCADCmd")
CONSOLE_OPTIONS = ("--console", "-c")


@dataclass(frozen=True)
class Launcher:
    """An ordinary program. A script's path follows `command`."""

    command: tuple[str, ...]

    @property
    def gui_command(self) -> tuple[str, ...]:
        if any(option in self.command for option in CONSOLE_OPTIONS):
            return tuple(word for word in self.command if word not in CONSOLE_OPTIONS)
        return tuple(re.sub(r"(?i)(freecad)cmd([^/\\]*)$", r"\1\2", word) for word in self.command)

    def shared_folder(self) -> Path | None:
        """For one in a sandbox, a folder that is the same inside and outside."""
        return None

    def seeing(self, folders: Iterable[Path]) -> "Launcher":
        """The same with these folders in view for one run, where that can be asked for."""
        return self

    def advice_on_starting(self) -> str:
        return ""

    def advice_on_files(self) -> str:
        return "It seems to run in a sandbox. Keep your files in a folder that it can use, such as your home folder."


@dataclass(frozen=True)
class AppImage(Launcher):
    image: str

    @property
    def gui_command(self) -> tuple[str, ...]:
        return tuple(word for word in self.command if word not in _CONSOLE_NAMES)

    def advice_on_starting(self) -> str:
        if Path(self.image).name == "AppRun":
            return ""
        return (
            "An AppImage needs FUSE. Install that, or unpack it with its option --appimage-extract "
            "and set FREECAD_CMD to the squashfs-root/AppRun that this makes."
        )


@dataclass(frozen=True)
class Flatpak(Launcher):
    application: str

    @property
    def gui_command(self) -> tuple[str, ...]:
        return tuple(word for word in self.command if not word.startswith("--command="))

    def shared_folder(self) -> Path:
        return _or_home(Path.home() / ".var" / "app" / self.application / "cache")

    def seeing(self, folders: Iterable[Path]) -> Launcher:
        # A colon would start the kind of access.
        options = ["--filesystem=" + re.sub(r"([\\:])", r"\\\1", str(folder)) for folder in folders]
        return replace(self, command=_inserted(self.command, self.command.index("run") + 1, options))

    def advice_on_files(self) -> str:
        return "A Flatpak is kept out of system folders such as /usr. Keep your files in your home folder."


@dataclass(frozen=True)
class Snap(Launcher):
    name: str

    @property
    def gui_command(self) -> tuple[str, ...]:
        return tuple(word.removesuffix(".cmd") for word in self.command)

    def shared_folder(self) -> Path:
        return _or_home(Path.home() / "snap" / self.name / "common")

    def advice_on_files(self) -> str:
        return (
            "A Snap has a /tmp of its own. Keep your files in your home folder, outside its hidden folders, "
            f"or under /media or /mnt after 'snap connect {self.name}:removable-media'."
        )


def _or_home(folder: Path) -> Path:
    """A sandbox makes its own folder when it is first started."""
    return folder if folder.is_dir() else Path.home()


def _inserted(words: Sequence[str], index: int, extra: Sequence[str]) -> tuple[str, ...]:
    return (*words[:index], *extra, *words[index:])


def launcher_of(words: Sequence[str]) -> Launcher:
    """From a command as a user would give it, which may name the package alone or its GUI."""
    for index, word in enumerate(words):  # something like `env` may come first
        program = Path(shutil.which(word) or word)
        before, after = tuple(words[:index]), tuple(words[index + 1 :])
        if program.name == "flatpak" and "run" in after:
            return _flatpak(words)
        if program.name in FLATPAK_IDS:
            return _flatpak([*before, "flatpak", "run", program.name, *after])
        if program.name == "snap" and after[:1] == ("run",) and len(after) > 1:
            name = after[1].removesuffix(".cmd")
            return Snap((*before, word, "run", f"{name}.cmd", *after[2:]), name)
        if _is_snap(program):
            name = program.name.removesuffix(".cmd")
            return Snap((*before, str(program.with_name(f"{name}.cmd")), *after), name)
        if _is_appimage(program):
            # Its own options come first, and the next word chooses the program inside it.
            own = [option for option in after if option.startswith("--appimage-")]
            rest = [option for option in after if option not in (*own, *_CONSOLE_NAMES, "freecad", "FreeCAD")]
            return AppImage((*before, word, *own, "freecadcmd", *rest), word)
    return Launcher(_without_window(words))


def _flatpak(words: Sequence[str]) -> Launcher:
    command = tuple(word for word in words if word.lower() != "--command=freecad")
    start = command.index("run") + 1
    if not any(word.startswith("--command") for word in command):
        command = _inserted(command, start, ["--command=FreeCADCmd"])
    names = (match[1] for word in command[start:] if (match := _APPLICATION_ID.fullmatch(word)))
    return Flatpak(command, next(names, FLATPAK_IDS[0]))


def _is_snap(program: Path) -> bool:
    """Snap's programs are links to `snap` itself, which goes by the name that it was called by."""
    if program.name.endswith(".cmd"):
        return os.name != "nt" and program.name.startswith("freecad")
    return os.path.basename(os.path.realpath(program)) == "snap" and os.path.exists(f"{program}.cmd")


def _is_appimage(program: Path) -> bool:
    name = os.path.basename(os.path.realpath(program))
    if name.lower().endswith(".appimage") or name == "AppRun":
        return True
    if not os.path.isfile(program) or not os.access(program, os.R_OK):
        return False
    with program.open("rb") as file:
        return file.read(11)[8:] == b"AI\x02"


def _without_window(words: Sequence[str]) -> tuple[str, ...]:
    program, arguments = Path(shutil.which(words[0]) or words[0]), words[1:]
    for bundle in (program, *program.parents):
        console = bundle / "Contents" / "Resources" / "bin" / "freecadcmd"
        if bundle.suffix == ".app" and program.name.lower() in (bundle.name.lower(), "freecad") and console.exists():
            return (str(console), *arguments)
    if program.name.lower() == "freecad.exe":  # on Windows, the GUI program prints nothing
        return (str(program.with_name("FreeCADCmd.exe")), *arguments)
    if program.name.lower() in _GUI_NAMES and not any(option in arguments for option in CONSOLE_OPTIONS):
        return (*words, "--console")
    return tuple(words)
