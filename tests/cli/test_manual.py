"""The commands and the Python in the manual run as they are printed."""

import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from command_line import ASSEMBLY, run
from mechanisms import EXAMPLES, ROOT


def documented(language):
    for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))):
        for block in re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL):
            yield page.name, block


@pytest.mark.freecad
def test_every_command_in_the_docs_runs(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    (tmp_path / "demo-output").mkdir()
    shutil.copy(ASSEMBLY, tmp_path / "demo-output" / "slider-crank.FCStd")
    shutil.copy(ASSEMBLY.with_name("format_1_solids.FCStd"), tmp_path / "demo-output" / "crank-rocker.FCStd")
    lines = [
        line
        for _, block in documented("sh")
        for line in block.replace("\\\n", "").splitlines()
        if line.startswith("freecad-kinetics")
    ]
    assert len(lines) > 10
    for line in dict.fromkeys(lines):
        done = run(*shlex.split(line, comments=True)[1:], cwd=tmp_path)
        assert done.returncode == 0 and done.stdout, (line, done.stderr)


@pytest.mark.parametrize("page", sorted({page for page, _ in documented("python")} - {"scripting.md"}))
def test_python_in_the_docs_runs(tmp_path, page):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    (tmp_path / "page.py").write_text(
        "\n".join(block for name, block in documented("python") if name == page), encoding="utf-8"
    )
    done = subprocess.run(
        [sys.executable, "page.py"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0 and done.stdout, done.stderr
