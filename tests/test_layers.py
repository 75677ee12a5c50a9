"""Data moves one way: text, checked values, physics, a result, and then its display."""

import ast
import re
from importlib.util import resolve_name
from pathlib import Path

import pytest

import slotcalc

PACKAGE = Path(slotcalc.__file__).parent
PHYSICS = "core.model core.readings core.load core.calibration core.numerics"
PHYSICS += " core.matching core.material"
FILES = "inputs.files inputs.tables inputs.sheets"
# What each layer may not import. The command line reads its options with `inputs.values`.
BARRED = {
    "core": "inputs api output cli extras saving : click rich tomli tomlkit matplotlib",
    "core/numerics": "core.model core.limits core.readings core.load core.calibration :",
    "inputs": "api output cli : click rich matplotlib",
    "api": "output cli : click rich matplotlib",
    "output": f"inputs api cli core.limits {PHYSICS} : click",
    "cli": f"{FILES} core.model core.load core.calibration core.numerics :",
}


def imports(source, package):
    """Every module that the source names: absolute, relative, or in a call of `import_module`."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{base}.{each.name}" for each in node.names)
        elif isinstance(node, ast.Call) and re.search(
            "import_module|__import__", ast.unparse(node.func)
        ):
            yield resolve_name(re.sub("^f?'|'$", "", ast.unparse(node.args[0])), package)


def offences(layer, source, package):
    own, libraries = (part.split() for part in BARRED[layer].split(":"))
    barred = [f"slotcalc.{name}" for name in own] + libraries
    # The package's public names lead to the API.
    barred += [f"slotcalc.{name}" for name in slotcalc.__all__]
    names = imports(source, package)
    return [n for n in names if n == "slotcalc" or any(f"{n}.".startswith(f"{b}.") for b in barred)]


@pytest.mark.parametrize("layer", BARRED)
def test_a_layer_imports_only_what_lies_below_it(layer):
    paths = list((PACKAGE / layer).rglob("*.py"))
    assert paths
    for path in paths:
        package = ".".join(path.relative_to(PACKAGE.parent).parent.parts)
        assert offences(layer, path.read_bytes(), package) == [], path


@pytest.mark.parametrize(
    "source",
    [
        "from slotcalc import cli",
        "import slotcalc.cli.main as m",
        "from ... import cli",
        "def f():\n    from ...api.error import error",
        "import_module('slotcalc.output.plain')",
        "from slotcalc import error",
        "import slotcalc",
    ],
)
def test_every_form_of_import_is_seen(source):
    assert offences("core", source, "slotcalc.core.model")


def test_nothing_below_the_command_line_spells_an_option():
    for path in set(PACKAGE.rglob("*.py")) - set((PACKAGE / "cli").rglob("*.py")):
        # The one exception is an option of uv's.
        assert set(re.findall(r"--[a-z][\w-]+", path.read_text("utf-8"))) <= {"--python"}, path
