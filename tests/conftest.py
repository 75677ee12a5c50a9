import os
import shlex
import shutil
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


@pytest.fixture(scope="session")
def _calibrated_files(tmp_path_factory):
    from fitted import copy_examples

    import slotcalc

    copy_examples(folder := tmp_path_factory.mktemp("calibrated"))
    given = {"short": folder / "short.csv", "scale": "toward-load"}
    slotcalc.calibrate(folder / "line.toml", rho_s=0.01, **given)
    slotcalc.calibrate(folder / "matched.toml", matches=[(folder / "match.csv", 0.005)], **given)
    return folder


@pytest.fixture
def calibrated(_calibrated_files, tmp_path):
    """The example scans. line.toml is from the short alone, and matched.toml has the match too."""
    shutil.copytree(_calibrated_files, tmp_path, dirs_exist_ok=True)


@pytest.fixture
def run():
    """Runs the words after `slotcalc` in this process. A traceback fails the test."""
    from outcome import Outcome

    def invoke(words, stdin=None, charset="utf-8", **env):
        words = shlex.split(words) if isinstance(words, str) else words
        result = CliRunner(charset).invoke(main, words, stdin, env, catch_exceptions=False)
        return Outcome(result.exit_code, result.stdout, result.stderr)

    return invoke
