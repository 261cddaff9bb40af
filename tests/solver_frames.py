"""The joint frames of FreeCAD's own solver, read from the model that it exports."""

import re

import numpy as np


def _blocks(lines, depth):
    """The lines under each heading that is indented by `depth` tabs."""
    blocks = []
    for line in lines:
        if len(line) - len(line.lstrip("\t")) == depth and line.strip():
            under_heading = []
            blocks.append((line.strip(), under_heading))
        elif blocks:
            under_heading.append(line)
    return blocks


def _placement(fields):
    placed = np.eye(4)
    placed[:3, 3] = [float(word) for word in fields["Position3D"][0].split()]
    placed[:3, :3] = [[float(word) for word in row.split()] for row in fields["RotationMatrix"]]
    return placed


def solver_joints(assembly, folder):
    """By the name of each joint: the end of the solver's name for its type, and its two frames in the assembly."""
    assembly.exportAsASMT(str(folder / "model.asmt"))
    model = dict(_blocks((folder / "model.asmt").read_text(encoding="utf-8").splitlines(), 1))
    markers = {}
    for _, lines in _blocks(model["Parts"], 2):
        part = dict(_blocks(lines, 3))
        for _, point_lines in _blocks(part["RefPoints"], 4):
            point = dict(_blocks(point_lines, 5))
            for _, marker_lines in _blocks(point["Markers"], 6):
                marker = dict(_blocks(marker_lines, 7))
                name = f"/OndselAssembly/{part['Name'][0].strip()}/{marker['Name'][0].strip()}"
                markers[name] = _placement(part) @ _placement(point) @ _placement(marker)
    joints = {}
    for kind, lines in _blocks(dict(_blocks(model["ConstraintSets"], 2))["Joints"], 3):
        joint = {key: value[0].strip() for key, value in _blocks(lines, 4) if value}
        if joint["MarkerI"] in markers:
            frames = markers[joint["MarkerI"]], markers[joint["MarkerJ"]]
            joints[re.sub(".*#", "", joint["Name"])] = kind.removesuffix("E"), frames
    return joints
