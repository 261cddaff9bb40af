"""How the command finds and starts FreeCAD. The packages are imitated round the real one."""

import json
import os
import re
import shlex
import shutil
import subprocess
import zipfile
from functools import cache

import pytest
from command_line import ASSEMBLY
from imitations import APPIMAGE, FLATPAK, PLAIN, SNAP, UNKNOWN_SANDBOX, Machine
from mechanisms import EXAMPLES, ROOT

from freecad_kinetics.cli import main
from freecad_kinetics.cli.launch import locate
from freecad_kinetics.cli.launch.packaging import launcher_of

in_freecad = pytest.mark.freecad
PATH = os.environ["PATH"]
OLD_PYTHON = "sys.version_info = (3, 10, 12)"
OLD_FREECAD = "FreeCAD.Version = lambda: ['0', '21', '2']"
FLATPAK_RUN = "flatpak run --command=FreeCADCmd org.freecad.FreeCAD"


@cache
def real_freecad():
    return locate.find().command


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """With no FreeCAD until the test installs one, and a document in the home folder, which is the working folder."""
    if not shutil.which("bwrap"):
        pytest.skip("imitating a package of FreeCAD needs Linux and bubblewrap")
    machine = Machine(tmp_path, real_freecad())
    for name in ("FREECAD_CMD", "TMPDIR", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("HOME", str(machine.home))
    monkeypatch.setenv("PATH", str(machine.bin))
    monkeypatch.setattr(locate, "_USUAL_PLACES", ())
    monkeypatch.setattr(locate, "_APPIMAGE_FOLDERS", [name for name in locate._APPIMAGE_FOLDERS if name[0] == "~"])
    monkeypatch.chdir(machine.home)
    machine.copy(ASSEMBLY, machine.home / "in.FCStd")
    yield machine
    assert not list(tmp_path.rglob("kinetics-*"))


@pytest.fixture
def works(capsys):
    def check(*arguments):
        code = main([*map(str, arguments or ("analyze", "in.FCStd")), "--json"])
        out, err = capsys.readouterr()
        assert (code, err) == (0, "") and set(json.loads(out)["status"]) == {"ok"}

    return check


@pytest.fixture
def refusal(capsys):
    def message(*arguments):
        code = main(list(map(str, arguments or ("analyze", "in.FCStd"))))
        out, err = capsys.readouterr()
        assert (code, out, len(err.splitlines())) == (2, "", 1)
        return err

    return message


def linking_to(machine, linked):
    """The document, with a link to another file among its own properties."""
    link = f'<Link><XLink file="{os.path.relpath(linked)}" name="Assembly"/></Link></Document>'
    with zipfile.ZipFile(ASSEMBLY) as source, zipfile.ZipFile(machine.home / "in.FCStd", "w") as copy:
        for name in source.namelist():
            data = source.read(name)
            copy.writestr(name, data.replace(b"</Document>", link.encode()) if name == "Document.xml" else data)


@pytest.mark.parametrize(
    ("text", "windows", "words"),
    [
        (r'"C:\Program Files\FreeCAD 1.1\bin\FreeCADCmd.exe" -u C:\a\b.cfg', True, None),
        (r"C:\Users\o'neil\FreeCADCmd.exe", True, [r"C:\Users\o'neil\FreeCADCmd.exe"]),
        (r"\\server\apps\FreeCADCmd.exe", True, [r"\\server\apps\FreeCADCmd.exe"]),
        (r"/my\ apps/a#b 'c d'", False, ["/my apps/a#b", "c d"]),
        ('"/open quote', False, ['"/open quote']),
    ],
)
def test_command_is_split_as_its_platform_would(text, windows, words):
    expected = words or [r"C:\Program Files\FreeCAD 1.1\bin\FreeCADCmd.exe", "-u", r"C:\a\b.cfg"]
    assert locate.split_command(text, windows) == expected


@pytest.mark.parametrize("windows", [False, True])
def test_path_of_a_program_that_exists_needs_no_quotes(tmp_path, windows):
    program = tmp_path / r"Program Files\Bob's FreeCAD 1.1"
    program.touch()
    assert locate.split_command(str(program), windows) == [str(program)]
    assert locate.split_command(f'{program}  -u "a b"', windows) == [str(program), "-u", "a b"]


@pytest.mark.parametrize(
    ("given", "console", "gui"),
    [
        ("/x/freecadcmd-python3", "/x/freecadcmd-python3", "/x/freecad-python3"),
        ("/x/FreeCAD.exe", "/x/FreeCADCmd.exe", "/x/FreeCAD.exe"),
        ("/x/freecad", "/x/freecad --console", "/x/freecad"),
        ("/x/freecad -c", "/x/freecad -c", "/x/freecad"),
        ("/x/F.AppImage freecad", "/x/F.AppImage freecadcmd", "/x/F.AppImage"),
        ("env A=1 /x/AppRun -u c", "env A=1 /x/AppRun freecadcmd -u c", "env A=1 /x/AppRun -u c"),
        ("org.freecad.FreeCAD", FLATPAK_RUN, "flatpak run org.freecad.FreeCAD"),
        ("flatpak run --command=FreeCAD org.freecad.FreeCAD", FLATPAK_RUN, "flatpak run org.freecad.FreeCAD"),
        ("snap run freecad", "snap run freecad.cmd", "snap run freecad"),
        ("/x/freecad.cmd", "/x/freecad.cmd", "/x/freecad"),
    ],
)
def test_console_and_gui_forms_of_a_command(given, console, gui):
    launcher = launcher_of(given.split())
    assert (" ".join(launcher.command), " ".join(launcher.gui_command)) == (console, gui)


def test_mac_bundle_and_renamed_appimage_are_recognised(tmp_path):
    console = tmp_path / "FreeCAD 1.1.app/Contents/Resources/bin/freecadcmd"
    console.parent.mkdir(parents=True)
    console.touch()
    for given in ("FreeCAD 1.1.app", "FreeCAD 1.1.app/Contents/MacOS/FreeCAD"):
        assert launcher_of([str(tmp_path / given)]).command == (str(console),)
    (tmp_path / "freecad").write_bytes(b"\x7fELF\x02\x01\x01\x00AI\x02\x00")
    assert launcher_of([str(tmp_path / "freecad")]).command[1:] == ("freecadcmd",)


@in_freecad
def test_no_freecad(machine, refusal):
    assert re.search("No FreeCAD was found.* freecad.org", refusal())


@in_freecad
def test_newest_appimage_is_found(machine, works):
    for name in ("Applications/FreeCAD_1.1.3", "Downloads/FreeCAD_26.3.0", "FreeCAD_weekly-2026.10.01", "FreeCAD-9.0"):
        machine.install(machine.home / f"{name}-Linux-x86_64.AppImage", APPIMAGE)
    works()
    assert machine.started() == ["FreeCAD_26.3.0-Linux-x86_64.AppImage"]


@in_freecad
@pytest.mark.parametrize("given", ["{}", "{} freecadcmd", "'{}' --appimage-extract-and-run", "~/my apps/F.AppImage"])
def test_appimage_in_freecad_cmd(machine, works, monkeypatch, given):
    monkeypatch.setenv("FREECAD_CMD", given.format(machine.install(machine.home / "my apps/F.AppImage", APPIMAGE)))
    works()


@in_freecad
def test_appimage_that_cannot_start_says_what_to_do(machine, works, refusal, monkeypatch):
    image = machine.install(machine.home / "Downloads/FreeCAD 1.1.AppImage", APPIMAGE)
    image.chmod(0o644)
    advice = re.search(r"is not executable. Run: (chmod .*') A document", refusal())[1]
    subprocess.run(shlex.split(advice), check=True, env={"PATH": PATH})
    works()
    monkeypatch.setenv("NO_FUSE", "1")
    assert re.search(r"1.1.AppImage.* does not start .*Cannot mount.* needs FUSE.* squashfs-root/AppRun", refusal())
    monkeypatch.delenv("NO_FUSE")
    monkeypatch.setenv("FREECAD_CMD", str(machine.install(machine.home / "squashfs-root/AppRun", APPIMAGE)))
    works()


@in_freecad
def test_document_is_written_by_a_freecad_that_has_yet_to_ask_about_older_settings(machine, works):
    for folder in (".config/FreeCAD", ".local/share/FreeCAD"):
        (machine.home / folder / "Macro").mkdir(parents=True)
    machine.install(machine.bin / "freecadcmd", "import signal\nsignal.alarm(600)  # or it would hang\nfreecad()")
    works("analyze", "in.FCStd", "--output", "out.FCStd")
    assert not list(machine.home.rglob("*.do_not_migrate")) and not list(machine.home.glob(".config/FreeCAD/v*"))


@in_freecad
def test_gui_program_runs_without_a_window(machine, works):
    machine.install(machine.bin / "freecad", 'assert "--console" in arguments\nfreecad()')
    works()


@in_freecad
@pytest.mark.parametrize(
    ("behaviour", "patch", "reason"),
    [
        (PLAIN, OLD_FREECAD, "is FreeCAD 0.21, which is too old"),
        (PLAIN, "sys.modules['numpy'] = None", "has no numpy"),
        ("sys.exit('libTKernel.so: no such file')", "", r"does not start as FreeCAD \(libTKernel.so: no such file\)"),
        ("confined()", "", "does not run a script in"),
    ],
)
def test_unusable_freecad_is_named_and_passed_over(machine, works, refusal, monkeypatch, behaviour, patch, reason):
    program = machine.install(machine.bin / "freecadcmd", behaviour, patch)
    assert re.search(f"'{re.escape(str(program))}' .*{reason}", refusal())
    machine.install(machine.home / "Applications/FreeCAD.AppImage", APPIMAGE)
    works()
    monkeypatch.setenv("FREECAD_CMD", "freecadcmd")
    assert re.search(f"FREECAD_CMD is 'freecadcmd', which .*{reason}", refusal())


@in_freecad
def test_snap_with_an_old_python(machine, refusal):
    machine.install_snap(OLD_PYTHON)
    message = refusal()
    assert "freecad.cmd' has Python 3.10, which is too old" in message and message.count("too old") == 1


@in_freecad
@pytest.mark.parametrize("given", ["", "freecad", "snap run freecad.cmd"])
def test_snap_reads_and_writes_in_the_home_folder(machine, works, monkeypatch, given):
    machine.install_snap()
    monkeypatch.setenv("FREECAD_CMD", given)
    works("analyze", "in.FCStd", "--csv", "out.csv", "--output", "out.FCStd")
    assert (machine.home / "out.csv").read_text().startswith("time") and zipfile.is_zipfile(machine.home / "out.FCStd")
    assert machine.started() == ["freecad.cmd"]


@in_freecad
def test_snap_names_each_file_that_it_cannot_reach(machine, works, refusal, monkeypatch):
    machine.install_snap()
    hidden = machine.copy(ASSEMBLY, machine.home / ".hidden" / "part.FCStd")
    assert f"cannot reach '{hidden}'. A Snap" in refusal("analyze", hidden)
    # That folder exists in the sandbox too, so writing there would seem to work.
    assert f"cannot reach '{machine.root / 'out.csv'}'" in refusal("analyze", "in.FCStd", "--csv", "../out.csv")
    monkeypatch.chdir(machine.bin)
    works("analyze", machine.home / "in.FCStd")
    monkeypatch.chdir(machine.home)
    linking_to(machine, hidden)
    assert f"cannot reach '{hidden}'" in refusal()


@in_freecad
@pytest.mark.parametrize("given", ["", FLATPAK_RUN, "flatpak run org.freecad.FreeCAD"])
def test_flatpak(machine, works, monkeypatch, given):
    machine.install(machine.bin / "flatpak", FLATPAK)
    monkeypatch.setenv("FREECAD_CMD", given)
    works()
    assert machine.started() == ["flatpak"]


@in_freecad
def test_flatpak_is_shown_the_folders_that_the_command_needs(machine, works, refusal, monkeypatch):
    machine.install(machine.bin / "flatpak", FLATPAK)
    linking_to(machine, machine.copy(ASSEMBLY, machine.root / "parts 1:2" / "part.FCStd"))
    (machine.root / "results").mkdir()
    monkeypatch.chdir(machine.bin)
    works("analyze", machine.home / "in.FCStd", "--csv", "../results/out.csv")
    assert (machine.root / "results" / "out.csv").read_text().startswith("time")
    reserved = machine.copy(ASSEMBLY, machine.root / "reserved" / "in.FCStd")
    assert f"cannot reach '{reserved}'. A Flatpak" in refusal("analyze", reserved)


@in_freecad
def test_script_round_a_sandbox(machine, works, refusal):
    machine.install(machine.bin / "freecadcmd", UNKNOWN_SANDBOX)
    works()
    assert "It seems to run in a sandbox" in refusal("analyze", "in.FCStd", "--csv", machine.root / "out.csv")


@in_freecad
def test_table_that_a_sandbox_cannot_see_is_not_just_called_missing(machine, refusal):
    machine.install_snap()
    table = machine.copy(EXAMPLES / "gas_force.csv", machine.root / "gas_force.csv")
    (machine.home / "m.toml").write_text((EXAMPLES / "engine.toml").read_text().replace("gas_force.csv", str(table)))
    assert re.search("gas_force.csv.* sandbox", refusal("analyze", "m.toml", "--output", "out.FCStd"))


@in_freecad
@pytest.mark.parametrize(
    ("name", "behaviour", "given"),
    [
        ("my apps/F.AppImage", APPIMAGE, "{}"),
        ("flatpak", FLATPAK, "{} run org.freecad.FreeCAD"),
        ("freecad.cmd", SNAP, "{}"),
    ],
    ids=["AppImage", "Flatpak", "Snap"],
)
def test_scripts_take_the_developers_own_freecad_alone(machine, name, behaviour, given):
    project = machine.home / "project"
    for folder in ("scripts", "freecad_kinetics"):
        shutil.copytree(ROOT / folder, project / folder, ignore=shutil.ignore_patterns("__pycache__"))
    machine.copy(ROOT / "Init.py", project / "Init.py")
    cached = machine.copy(ROOT / "LICENSE", machine.home / ".cache" / "freecad-kinetics" / "LICENSE")
    (project / "check.py").write_text(
        "import sys, freecad_kinetics.cad\nprint(freecad_kinetics.__file__, len(open(sys.argv[1]).read()))"
    )
    program = machine.install(machine.bin / name, behaviour, keeps_variables=True)
    script = f'set -eu; . scripts/_freecad.sh; echo "${{FREECADS[*]}}"; in_freecad console check.py {cached}'
    env = {"HOME": str(machine.home), "PATH": PATH, "FREECAD_CMD": given.format(program)}
    done = subprocess.run(["bash", "-c", script], cwd=project, env=env, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    chosen, package, size = done.stdout.split()
    assert (chosen, int(size)) == ("own", len(cached.read_text())) and package.endswith("freecad_kinetics/__init__.py")
    assert set(machine.started()) == {program.name}
