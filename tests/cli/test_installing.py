"""The package as pip installs it."""

import os
import shutil
import subprocess
import sys

import pytest
from command_line import ASSEMBLY
from mechanisms import EXAMPLES, ROOT

from freecad_kinetics.cli.launch.locate import find


def test_wheel_installs_the_command_outside_the_checkout(tmp_path):
    pytest.importorskip("build")
    ignored = shutil.ignore_patterns(".*", "tests", "docs", "demo-output", "__pycache__")
    subprocess.run(
        [
            sys.executable,
            "-m",
            "build",
            "--wheel",
            "-o",
            tmp_path,
            shutil.copytree(ROOT, tmp_path / "source", ignore=ignored),
        ],
        check=True,
        capture_output=True,
    )
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "--no-deps", "--target", tmp_path / "site", *tmp_path.glob("*.whl")],
        check=True,
        capture_output=True,
    )
    command = [
        tmp_path / "site" / "bin" / "freecad-kinetics",
        "analyze",
        ASSEMBLY if find() else EXAMPLES / "boom.toml",
    ]
    done = subprocess.run(
        command,
        capture_output=True,
        text=True,
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
        check=False,
    )
    assert done.returncode == 0 and "effort" in done.stdout
