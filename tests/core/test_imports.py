"""Which libraries each layer may use."""

import ast

from mechanisms import ROOT


def test_imports_point_towards_the_core():
    layers = ["core", "formats", "presentation", "cad", "gui"]
    for path in (ROOT / "freecad_kinetics").rglob("*.py"):
        parts = path.relative_to(ROOT / "freecad_kinetics").parts
        if parts[0] not in layers:
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                assert layers.index(node.module.partition(".")[0]) <= layers.index(parts[0]), path
            elif isinstance(node, ast.Import) or (isinstance(node, ast.ImportFrom) and not node.level):
                outside = {
                    name.partition(".")[0]
                    for name in ([node.module] if isinstance(node, ast.ImportFrom) else [a.name for a in node.names])
                }
                banned = {"FreeCAD", "FreeCADGui", "Part"} if parts[0] not in ("cad", "gui") else set()
                banned |= {"PySide", "pivy"} if parts[0] != "gui" else set()
                banned |= {"os", "io", "pathlib", "matplotlib"} if parts[0] == "core" else set()
                assert not outside & banned, path
