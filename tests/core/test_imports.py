"""Which layers and libraries each layer may use."""

import ast

import pytest
from mechanisms import ROOT

LAYERS = ["core", "formats", "presentation", "cad", "gui"]


def banned_from(layer):
    banned = set()
    if layer not in ("cad", "gui"):
        banned |= {"FreeCAD", "FreeCADGui", "Part"}
    if layer != "gui":
        banned |= {"PySide", "pivy"}
    if layer == "core":
        banned |= {"os", "io", "pathlib", "matplotlib"}
    return banned


def packages_named(node):
    modules = [node.module] if getattr(node, "module", None) else [alias.name for alias in node.names]
    return {module.partition(".")[0] for module in modules}


def imports_in(layer):
    """Each import statement with its file, and how many dots lead from there to the top of the package."""
    for path in (ROOT / "freecad_kinetics" / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                yield node, path, len(path.relative_to(ROOT / "freecad_kinetics").parts)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_towards_the_core(layer):
    for node, path, dots in imports_in(layer):
        if getattr(node, "level", 0) == dots:
            assert packages_named(node) <= set(LAYERS[: LAYERS.index(layer) + 1]), path


@pytest.mark.parametrize("layer", LAYERS)
def test_each_layer_keeps_to_its_libraries(layer):
    outside = [(node, path) for node, path, _ in imports_in(layer) if not getattr(node, "level", 0)]
    assert not [path.name for node, path in outside if packages_named(node) & banned_from(layer)]
