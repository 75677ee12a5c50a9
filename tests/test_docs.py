"""The README and the manual say what the program does."""

import ast
import doctest
import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import click
import pytest
from fitted import copy_examples, shows_the_same_fit
from lines import save
from rough_bench import EXAMPLE_LOAD, is_inside

import slotcalc
from slotcalc.cli.main import main
from slotcalc.core.calibration import assumptions

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture(autouse=True)
def _examples(tmp_path):
    copy_examples(tmp_path / "examples")


def read(page):
    return page.read_text(encoding="utf-8")


def blocks(page, kind):
    return re.findall(rf"^```{kind}\n(.*?)^```", read(page), re.M | re.S)


def pages_with(kind):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks(page, kind)]


def examples(page):
    """Each command, which may run on after \\ or |, with the output shown under it."""
    pattern = r"^\$ ((?:.*[\\|]\n)*.*\n)((?:(?!\$ ).*\n)*)"
    return re.findall(pattern, "".join(blocks(page, "console")), re.M)


def outputs(page):
    """What the page's commands print in one shell, without spaces at the ends of lines."""
    for name, content in blocks(page, r"\w+ file=(\S+)"):
        save(name, content)
    script = "".join(f"{command}printf '\\0'\n" for command, _ in examples(page))
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    shell = subprocess.run(
        ["bash", "-c", script], env={**os.environ, "PATH": path, "PYTHONIOENCODING": "utf-8"},
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8",
    )  # fmt: skip
    return re.sub(" +\n", "\n", shell.stdout).split("\0")[:-1]


@pytest.mark.parametrize("page", pages_with("console"))
def test_the_commands_print_what_is_shown(page):
    for tool in ["bash", "jq"] if "| jq" in read(page) else ["bash"]:
        if not shutil.which(tool):
            pytest.skip(f"needs {tool}")
    for (command, shown), printed in zip(examples(page), outputs(page), strict=True):
        assert "Error: " not in printed, command
        if re.search("calibrate|--scan|-i my-line", command):
            assert shows_the_same_fit(shown, printed), f"{command}\n{printed}"
        elif not doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS):
            assert printed == shown, command


SCREEN = "Impedance 15.63 - j23.91 Ω\n|ρ|  0.5995  0.5938  0.6051\nX  -23.91  -24.15  -23.66\n"


@pytest.mark.parametrize(
    ("old", "new", "same"),
    [
        ("23.91", "23.905", True),
        ("0.5995", "0.5997", True),
        ("0.5995", "0.6001", False),
        ("0.6051", "0.6041", False),
        ("23.91", "23.96", False),
        ("- j", "+ j", False),
    ],
)
def test_a_fitted_number_may_move_by_a_small_part_of_its_limits_and_no_more(old, new, same):
    assert shows_the_same_fit(SCREEN, SCREEN.replace(old, new)) == same


@pytest.mark.parametrize("page", pages_with("pycon"))
def test_the_python_examples(page):
    source = "\n".join(blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(source, {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert (failed, bool(attempted)) == (0, True)


def commands(command=main, path="slotcalc"):
    yield path, command
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from commands(command.get_command(context, name), f"{path} {name}")


@pytest.mark.parametrize(("path", "command"), list(commands()))
def test_the_manual_has_every_command_and_option(path, command):
    manual = read(ROOT / "docs/commands.md")
    assert f"`{path}" in manual
    own = (" ".join(path.split()[:2]).join("``"), "Shared", "Rows", "Commands", "Options for")
    text = "".join(part for part in re.split("^#+ ", manual, flags=re.M) if part.startswith(own))
    flags = {flag for option in command.params for flag in option.opts if flag[0] == "-"}
    assert flags <= set(re.findall(r"--?[a-z][\w-]*", text))


@pytest.mark.parametrize(("path", "command"), list(commands()))
def test_the_examples_in_the_help_work(run, path, command):
    for name in ("loads.csv", "readings.csv"):
        save(name, "vswr\n1.2\n")
    shutil.copytree("examples", ".", dirs_exist_ok=True)
    for example in "\n".join(command.examples).replace("\\\n", "").splitlines():
        assert run(example.partition("slotcalc ")[2], "1.5\n").code == 0, example


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", read(page)):
        if name.startswith("https:"):
            continue
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall("^#+ (.*)", read(target).lower(), re.M)
            assert anchor in [heading.replace("`", "").replace(" ", "-") for heading in headings]
    assert page.name == "README.md" or f"(docs/{page.name})" in read(PAGES[0])


def test_the_example_scans_are_of_the_load_that_their_note_names():
    found = slotcalc.calibrate(
        short="examples/short.csv", matches=[("examples/match.csv", 0.005)], scale="toward-load"
    )
    assert is_inside(slotcalc.measure(found, scan="examples/antenna.csv"), EXAMPLE_LOAD)
    assert all(read(path).startswith("# Simulated") for path in Path("examples").glob("*.csv"))


def test_the_help_at_the_bench_quotes_messages_that_exist():
    sources = Path(slotcalc.__file__).parent.rglob("*.py")
    parts = (node for path in sources for node in ast.walk(ast.parse(read(path))))
    messages = " ".join(str(node.value) for node in parts if isinstance(node, ast.Constant))
    # This one gets its verb from the number of options that it names.
    messages += " was not used"
    quotes = re.findall(r'"(.*?)"', read(ROOT / "docs/troubleshooting.md"))
    assert quotes
    assert [quote for quote in quotes if quote not in messages] == []


def test_the_help_groups_the_commands_by_job(run):
    groups = re.findall(r"^(\w.*):\n((?:  .*\n)+)", run("--help").out, re.M)[-3:]
    assert {job: re.findall(r"^  (\w+)", rows, re.M) for job, rows in groups} == {
        "Measuring": ["calibrate", "measure", "batch"],
        "Using a load": ["match", "permittivity"],
        "Judging a line": ["error", "uncertainty", "sweep", "plan", "instruments"],
    }


def test_the_manual_lists_every_assumption_of_a_calibration():
    rows = (
        f"| {each.subject} | {f'{each.value:g} {each.unit}'.strip()} | {each.reason} |\n"
        for each in assumptions.TABLE
    )
    assert f"|---|---|---|\n{''.join(rows)}\n" in read(ROOT / "docs/methods.md")
