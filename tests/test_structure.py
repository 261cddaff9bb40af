"""Who may import whom. Imports inside functions count."""

import ast
import graphlib
import re

import pytest
from mechanisms import ROOT

from freecad_kinetics.core.findings import SEVERITY_OF_KIND

PACKAGE = ROOT / "freecad_kinetics"
FILES = {".".join(path.relative_to(PACKAGE).with_suffix("").parts): path for path in sorted(PACKAGE.rglob("*.py"))}
TREES = {module: ast.parse(path.read_text(encoding="utf-8")) for module, path in FILES.items()}
LAYERS = ["core", "formats", "presentation", "cad", "gui", "cli"]
FREECAD, WINDOWS = {"FreeCAD", "FreeCADGui", "Part"}, {"PySide", "pivy"}
# They make what is saved visible, or ask the GUI for its number format, and may import those inside their functions.
ONLY_CALLED_WITH_A_GUI = {"cad.objects.view_provider", "cad.files.hidden_gui", "cad.host.preferences"}
# Of Python's own, with an underscore only so that they cannot clash with a field.
NOT_PRIVATE = {"_replace", "_asdict", "_fields", "_make", "_exit"}


def imports_of(module):
    """Each of our modules that it imports, with the name that it takes from there."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [*module.split(".")[: -node.level], *filter(None, [node.module])]
            for alias in node.names:
                paths = ([*base, alias.name], [*base, alias.name, "__init__"], base, [*base, "__init__"])
                yield next(name for path in paths if (name := ".".join(path)) in FILES), alias.name


def package_of(module):
    return module.partition(".")[0]


def folder_of(module):
    return module.rpartition(".")[0]


def test_no_modules_import_each_other_in_a_circle():
    graph = {module: {target for target, _ in imports_of(module)} - {module} for module in FILES}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(FILES)


def test_no_folders_side_by_side_use_each_other():
    graph = {}
    for module in FILES:
        for target, _ in imports_of(module):
            user, used = folder_of(module), folder_of(target)
            if user and used and not (f"{user}.".startswith(f"{used}.") or f"{used}.".startswith(f"{user}.")):
                graph.setdefault(user, set()).add(used)
    assert list(graphlib.TopologicalSorter(graph).static_order())


@pytest.mark.parametrize("package", LAYERS)
def test_imports_point_towards_the_core(package):
    used = {package_of(target) for module in FILES if package_of(module) == package for target, _ in imports_of(module)}
    assert used - {"__init__"} <= set(LAYERS[: LAYERS.index(package) + 1]) - ({"gui"} - {package})


def libraries_of(nodes):
    names = set()
    for node in nodes:
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            names.add(node.module)
    return set(map(package_of, names))


@pytest.mark.parametrize(
    ("package", "banned"),
    [
        ("core", FREECAD | WINDOWS | {"os", "io", "pathlib", "matplotlib"}),
        ("formats", FREECAD | WINDOWS),
        ("presentation", FREECAD | WINDOWS),
        ("cad", WINDOWS),
    ],
)
def test_each_package_keeps_to_its_libraries(package, banned):
    for module in (module for module in FILES if package_of(module) == package):
        nodes = TREES[module].body if module in ONLY_CALLED_WITH_A_GUI else ast.walk(TREES[module])
        assert not libraries_of(nodes) & banned, module


def test_front_ends_reach_documents_through_the_interface_of_cad():
    front_ends = [module for module in FILES if package_of(module) in ("gui", "cli")]
    used = {target for module in front_ends for target, _ in imports_of(module) if package_of(target) == "cad"}
    assert used == {"cad.__init__", "cad.interface"}


def test_nothing_is_imported_by_name():
    """That would hide an import from the tests here. The worker has to, since it starts outside the package."""
    named = [module for module, path in FILES.items() if re.search("import_module|__import__", path.read_text("utf-8"))]
    assert named == ["cli.launch.worker"]


def private_members(package):
    """The underscored attributes and methods that a package's own classes define."""
    names = set()
    for tree in (tree for module, tree in TREES.items() if package_of(module) == package):
        for node in ast.walk(tree):
            if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                names.add(node.attr)
            elif isinstance(node, ast.ClassDef):
                names |= {getattr(getattr(line, "target", None), "id", getattr(line, "name", "")) for line in node.body}
    return names


@pytest.mark.parametrize("package", LAYERS)
def test_no_package_uses_anothers_underscored_names(package):
    own, foreign = private_members(package) | NOT_PRIVATE, []
    for module in (module for module in FILES if package_of(module) == package):
        for target, name in imports_of(module):
            if package_of(target) != package and re.search(r"(^|\.)_[A-Za-z]", f"{target}.{name}"):
                foreign.append((module, name))
        for node in ast.walk(TREES[module]):
            if isinstance(node, ast.Attribute) and re.match("_[A-Za-z]", node.attr) and node.attr not in own:
                foreign.append((module, node.attr))
    assert not foreign


def test_every_folder_is_small_and_says_its_job_and_what_it_uses():
    for module in (module for module in FILES if module.endswith(".__init__")):
        assert "\nUses: " in ast.get_docstring(TREES[module]), module
        assert len(list(FILES[module].parent.glob("*.py"))) <= 13, module


def test_tour_names_files_that_exist():
    tour = (ROOT / "docs" / "development.md").read_text(encoding="utf-8")
    paths = re.findall(r"`(\w+/[\w/.]+)`", tour)
    assert len(paths) > 30
    assert [path for path in paths if not (PACKAGE / path).exists() and not (ROOT / path).exists()] == []


def test_every_kind_of_finding_is_given_somewhere():
    # In the table itself they are words of longer strings, and so do not count.
    constants = {node.value for tree in TREES.values() for node in ast.walk(tree) if isinstance(node, ast.Constant)}
    assert [kind for kind in SEVERITY_OF_KIND if kind not in constants] == []
