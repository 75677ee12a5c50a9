"""What only a real process shows: pipes, signals, terminals and what it imports."""

import errno
import json
import os
import re
import shlex
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from importlib.metadata import version
from subprocess import PIPE
from types import SimpleNamespace

import pytest
from lines import save

from slotcalc import extras
from slotcalc.cli import progress, standard_input
from slotcalc.cli.main import COMMANDS

SLOTCALC = [sys.executable, "-m", "slotcalc"]
LINE = ["-i", "swm16-1", "--rho-g", "0.05"]

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")


@pytest.fixture(autouse=True)
def _buffered_as_usual(monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)


@contextmanager
def started(*words, **streams):
    streams = {"stdin": PIPE, "stdout": PIPE, "stderr": PIPE, **streams}
    with subprocess.Popen([*SLOTCALC, *words, *LINE], text=True, **streams) as process:
        try:
            yield process
        finally:
            process.kill()


def test_the_version():
    printed = subprocess.check_output([*SLOTCALC, "--version"], text=True)
    assert printed == f"slotcalc {version('slotcalc')}\n"


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_leads_with_examples(run, command):
    assert run(f"{command} --help").out.split("\n\n")[1].startswith("Examples:\n  ")


@pytest.mark.parametrize("command", ["calibrate", "batch", "instruments show"])
def test_help_lists_no_argument_among_the_options(run, command):
    assert not re.search(r":\n  \[?(NAME|FILE)", run(f"{command} --help").out)


def test_completion_offers_instrument_names():
    asked = {"_SLOTCALC_COMPLETE": "bash_complete", "COMP_WORDS": "slotcalc error -i sw"}
    printed = subprocess.check_output(SLOTCALC, env={**os.environ, **asked, "COMP_CWORD": "3"})
    assert printed.split() == [b"plain,swm16-1", b"plain,swm16-2"]


def imported_by(*arguments):
    command = [sys.executable, "-X", "importtime", *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    return {line.split("|")[-1].strip() for line in log.splitlines()}


@pytest.fixture(scope="module")
def unavoidable():
    """The parts of numpy that come with it. Before numpy 2, numpy.ma is one of them."""
    return {name for name in imported_by("-c", "import numpy") if name.startswith("numpy.")}


@pytest.mark.parametrize(
    ("words", "unused"),
    [
        ("error --json --rho-l 0.2", "numpy rich"),
        ("error", "numpy slotcalc.core.results.measurement slotcalc.api.loads"),
        ("error --json --model exact", "rich"),
        ("measure --vswr 2", ""),
        ("batch loads.csv", "numpy.ma rich"),
        ("match z=2", "slotcalc.api.measure"),
        (
            "permittivity --sample z=0.1+2j 10 --plane face --near 2 --guide WR90 --wavelength 40",
            "slotcalc.api.measure",
        ),
    ],
)
def test_a_command_loads_only_what_it_uses(words, unused, unavoidable):
    command = [*SLOTCALC[1:], *words.split()]
    command += LINE if words.startswith(("error", "measure", "batch")) else []
    save("loads.csv", "vswr\n1.5\n")
    loaded = imported_by(*command) - unavoidable
    assert "click" in loaded
    assert not loaded & {*unused.split(), "matplotlib", "scipy", "skrf", "plotille", "tomlkit"}


@pytest.mark.parametrize(
    ("options", "lines"),
    [
        ([], ["name,vswr\na,1.5", "b,3"]),
        ([], ['{"vswr": 1.5}', '{"vswr": 3}']),
        (["--quantity", "vswr", "--limit", "0.3"], ["1.5", "3"]),
    ],
)
def test_a_line_is_answered_before_the_next_arrives(options, lines):
    with started("batch", "--format", "jsonl", *options) as process:
        for line, rho in zip(lines, (0.2, 0.5), strict=True):
            print(line, file=process.stdin, flush=True)
            assert json.loads(process.stdout.readline())["rho_l"] == rho


@posix
@pytest.mark.parametrize("words", ["batch rows.csv", "error", "error --json", "sweep --points 2"])
def test_a_closed_pipe_ends_quietly(words):
    save("rows.csv", "rho_l\n" + "0.01\n" * 10_000)
    reader, writer = os.pipe()
    os.close(reader)
    with started(*words.split(), stdout=writer) as process:
        os.close(writer)
        assert (process.communicate()[1], process.returncode) == ("", 1)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("words", ["error", "error --json", "sweep", "error --help"])
def test_a_full_disk_gets_one_message(words):
    with open("/dev/full", "w") as full, started(*words.split(), stdout=full) as process:
        message = process.communicate()[1]
    assert (message, process.returncode) == (f"Error: {os.strerror(errno.ENOSPC)}\n", 1)


@posix
def test_a_file_that_cannot_grow_leaves_the_good_one():
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    path = save("out.csv", "kept")
    with started("sweep", "-o", "out.csv", preexec_fn=limit) as process:
        assert process.communicate()[1].startswith("Error: out.csv: ")
    assert (process.returncode, path.read_text(), os.listdir()) == (1, "kept", ["out.csv"])


@posix
@pytest.mark.parametrize(("name", "code"), [("SIGINT", 130), ("SIGTERM", 143)])
def test_an_interruption_leaves_the_good_file(name, code):
    def not_ignored():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    path = save("out.csv", "kept")
    with started("batch", "-o", "out.csv", preexec_fn=not_ignored) as process:
        print("vswr\n1.5", file=process.stdin, flush=True)
        assert process.stderr.readline().startswith("Warning")
        process.send_signal(getattr(signal, name))
        assert process.wait() == code
        assert "Traceback" not in process.stderr.read()
    assert (path.read_text(), os.listdir()) == ("kept", ["out.csv"])


@posix
def test_a_terminal_gets_a_table():
    screen, terminal = os.openpty()
    with started("batch", str(save("rows.csv", "vswr\n1.5\n")), stdout=terminal):
        os.close(terminal)
        shown = b""
        with suppress(OSError):
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    assert b"VSWR high" in shown
    assert b"0.003816" in shown


@pytest.mark.parametrize(("system", "message"), [("win32", ""), ("linux", "Error: ")])
def test_on_windows_an_invalid_argument_is_a_closed_pipe(run, monkeypatch, system, message):
    def write(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    run("sweep -i swm16-1")
    monkeypatch.setattr("slotcalc.saving.write_all", write)
    monkeypatch.setattr(
        "slotcalc.cli.main.sys", SimpleNamespace(**vars(sys) | {"platform": system})
    )
    monkeypatch.setattr(os, "dup2", lambda *_: None)
    result = run("sweep -i swm16-1")
    assert (result.code, result.err[:7]) == (1, message)


@pytest.mark.parametrize(("system", "keys"), [("win32", "Ctrl-Z"), ("linux", "Ctrl-D")])
def test_the_keyboard_is_told_how_to_end_its_rows(monkeypatch, capsys, system, keys):
    keyboard = SimpleNamespace(isatty=lambda: True, buffer=None)
    monkeypatch.setattr(standard_input, "sys", SimpleNamespace(stdin=keyboard, platform=system))
    standard_input.standard_input()
    assert keys in capsys.readouterr().err


def test_a_hint_to_install_names_the_python_that_is_running(monkeypatch, tmp_path):
    assert shlex.split(extras.install_command("x"))[0] in (sys.executable, "uv")
    monkeypatch.setitem(sys.modules, "pip", None)
    assert extras.install_command("x").startswith("uv pip install x --python ")
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    save("pipx_metadata.json", "{}")
    assert extras.install_command("x") == "pipx inject slotcalc x"


@pytest.mark.parametrize("on_terminal", [True, False])
def test_a_long_run_shows_progress_only_on_a_terminal(monkeypatch, capsys, on_terminal):
    monkeypatch.setattr(progress, "_PATIENCE_SECONDS", -1)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: on_terminal)
    monkeypatch.setenv("TERM", "xterm")
    with progress.progress("Trials", 10) as advance:
        advance(5)
    assert ("50%" in capsys.readouterr().err) == on_terminal
