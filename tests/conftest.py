import os
import shlex
import tempfile

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from slotcalc.cli.main import main

# As in the program itself. It must be set before numpy is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# matplotlib picks its folder as it is imported, before any fixture.
_PLOT_SETTINGS = tempfile.TemporaryDirectory()
os.environ["MPLCONFIGDIR"] = _PLOT_SETTINGS.name

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=150,
    suppress_health_check=list(HealthCheck),
)  # fmt: skip
settings.load_profile("seeded")

pytest.register_assert_rewrite("outcome")


def pytest_addoption(parser):
    parser.addoption("--disturb", metavar="SEED", help="change each scan by a part in a million")


def pytest_configure(config):
    from fitted import SEED_VARIABLE

    if seed := config.getoption("--disturb", None):
        os.environ[SEED_VARIABLE] = seed


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    """Each test works in an empty folder, out of reach of the user's sheets and settings."""
    monkeypatch.chdir(tmp_path)
    for name in ("SLOTCALC_INSTRUMENT", "SLOTCALC_PATH", "FORCE_COLOR", "TTY_COMPATIBLE"):
        monkeypatch.delenv(name, raising=False)
    for name in ("XDG_CONFIG_HOME", "APPDATA", "HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "config"))
    monkeypatch.setenv("COLUMNS", "80")


@pytest.fixture
def run():
    """Runs the words after `slotcalc` in this process. A traceback fails the test."""
    from outcome import Outcome

    def invoke(words, stdin=None, charset="utf-8", **env):
        words = shlex.split(words) if isinstance(words, str) else words
        result = CliRunner(charset).invoke(main, words, stdin, env, catch_exceptions=False)
        return Outcome(result.exit_code, result.stdout, result.stderr)

    return invoke
