"""Check that the tests notice faults: put in each one of `fault_list.py`, and see what fails.

    python tests/benchmarks/faults.py [PATTERN] [-- OPTIONS FOR PYTEST]

PATTERN is a regular expression. It chooses faults by their group, description or file. The faults
go into a copy of the project, one at a time. The test that a fault names is tried first, and then
the rest of the suite, so a fault takes seconds if its test catches it, and minutes if not.

A test that fails without any fault proves nothing, and stops the run. Leave it out with
`-- --deselect NAME`. The exit status is 1 if a fault survives that is not marked as equivalent.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from importlib.util import cache_from_source
from pathlib import Path

from fault_list import GROUPS

PROJECT = Path(__file__).parents[2]
NOT_COPIED = shutil.ignore_patterns(".git", ".venv", ".*_cache", ".hypothesis", "__pycache__")
# On several cores, pytest reports a stop at the first failure as an interruption.
PASSED, FAILED = 0, (1, 2)
# A line of pytest's summary: the test's name, and its parameters, which may hold spaces.
FAILURE = re.compile(r"^(?:FAILED|ERROR) (\S+?::[^\s\[]+(?:\[.*?\](?= - |$))?)", re.M)


def rewrite(path, source):
    """Cached bytecode would hide a change that keeps the file's size, within the same second."""
    path.write_text(source, "utf-8")
    Path(cache_from_source(path)).unlink(missing_ok=True)


class Copy:
    """The project in a temporary folder, where its code can be spoilt."""

    def __init__(self, folder, pytest_options):
        self.root = Path(folder, "project").resolve()
        shutil.copytree(PROJECT, self.root, ignore=NOT_COPIED)
        self.pytest_options, self.sound_tests = pytest_options, set()
        self.env = {**os.environ, "PYTHONPATH": str(self.root)}
        # The tests start slotcalc from other folders, where an installed one could take over.
        found = self.python("-c", "import slotcalc; print(slotcalc.__file__)", folder=folder)
        if self.root not in Path(found.stdout.strip()).parents:
            sys.exit(f"slotcalc is not imported from the copy:\n{found.stdout}{found.stderr}")

    def python(self, *words, folder=None):
        return subprocess.run(
            [sys.executable, *words], cwd=folder or self.root, env=self.env,
            capture_output=True, encoding="utf-8", errors="replace",
        )  # fmt: skip

    def first_failure(self, *chosen):
        """The name of the first of these tests to fail, or None. By default, all are tried."""
        done = self.python(
            "-m",
            "pytest",
            "-xq",
            "-rfE",
            "--tb=no",
            *(["-n0"] if chosen else []),
            *self.pytest_options,
            *chosen,
        )
        if done.returncode == PASSED:
            return None
        named = FAILURE.search(done.stdout)
        if done.returncode not in FAILED or not named:
            sys.exit(f"pytest could not run {' '.join(chosen)}:\n{done.stdout}{done.stderr}")
        return named[1]

    @contextmanager
    def spoilt_by(self, fault):
        path = self.root / "slotcalc" / fault.file
        sound = path.read_text("utf-8")
        rewrite(path, sound.replace(fault.old, fault.new))
        try:
            yield
        finally:
            rewrite(path, sound)

    def test_that_catches(self, fault):
        with self.spoilt_by(fault):
            test = (fault.test and self.first_failure(fault.test)) or self.first_failure()
        if test and test not in self.sound_tests:
            if self.first_failure(test):
                sys.exit(f"{test} fails without any fault; mend it, or deselect it.")
            self.sound_tests.add(test)
        return test


def problem_with(fault):
    """Why the fault no longer fits the code, or None."""
    path = PROJECT / "slotcalc" / fault.file
    if not path.is_file():
        return f"there is no {path}"
    source = path.read_text("utf-8")
    if (count := source.count(fault.old)) != 1:
        return f"{fault.file} has {fault.old!r} {count} times, not once"
    try:
        compile(source.replace(fault.old, fault.new), fault.file, "exec")
    except SyntaxError as error:
        return f"the new text is not Python: {error}"
    return None


def count_survivors(copy, faults):
    survivors = 0
    for fault in faults:
        if fault.equivalent:
            outcome = f"not tried, as it is equivalent: {fault.equivalent}"
        elif test := copy.test_that_catches(fault):
            unexpected = "" if fault.test and test.startswith(fault.test) else ", not as listed"
            outcome = f"caught by {test}{unexpected}"
        else:
            outcome, survivors = "SURVIVED", survivors + 1
        print(f"{fault.description}\n    {outcome}", flush=True)
    return survivors


def main(pattern="", pytest_options=()):
    chosen = {
        group: [f for f in faults if re.search(pattern, f"{group} {f.description} {f.file}", re.I)]
        for group, faults in GROUPS.items()
    }
    chosen = {group: faults for group, faults in chosen.items() if faults}
    if not chosen:
        sys.exit(f"No fault matches {pattern!r}.")
    problems = [
        f"{fault.description}: {problem}"
        for faults in chosen.values()
        for fault in faults
        if (problem := problem_with(fault))
    ]
    if problems:
        sys.exit("\n".join(["Bring fault_list.py up to date with the code.", *problems]))
    with tempfile.TemporaryDirectory() as folder:
        copy = Copy(folder, pytest_options)
        survivors = {group: count_survivors(copy, faults) for group, faults in chosen.items()}
    print()
    for group, faults in chosen.items():
        tried = sum(not fault.equivalent for fault in faults)
        print(f"{group}: {survivors[group]} of {tried} survived")
    return int(any(survivors.values()))


if __name__ == "__main__":
    words = sys.argv[1:]
    split = words.index("--") if "--" in words else len(words)
    if split > 1:
        sys.exit(__doc__)
    sys.exit(main(*words[:split], pytest_options=words[split + 1 :]))
