"""Runs the command as a user does."""

import json
import os
import re
import subprocess
import sys

from mechanisms import ROOT

ASSEMBLY = ROOT / "tests" / "released" / "format_1_assembly.FCStd"


def run(*arguments, cwd=None, **environment):
    command = [sys.executable, "-m", "freecad_kinetics", *map(str, arguments)]
    env = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8"} | environment
    return subprocess.run(command, capture_output=True, encoding="utf-8", cwd=cwd, env=env, check=False, timeout=600)


def answer(*arguments, code=0):
    done = run(*arguments, "--json")
    assert done.returncode == code, done.stderr
    return json.loads(done.stdout)


def assert_refused(done, message):
    assert (done.returncode, done.stdout) == (2, "") and re.search(message, done.stderr), done.stderr
    assert len(done.stderr.strip().splitlines()) == 1
