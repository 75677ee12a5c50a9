"""Writing a file so that a failure never leaves half of it in place of a good one."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from slotcalc.core.checks import InputError
from slotcalc.core.notes import as_typed

# A lock is held for the fraction of a second that it takes to edit a sheet.
LOCK_PATIENCE_SECONDS = 10


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content takes the file's place only if all goes well."""
    if path.is_dir():
        raise InputError(f"{as_typed(path)} is a folder; give a file")
    if not path.parent.is_dir():
        raise InputError(f"{as_typed(path)}: there is no folder {as_typed(path.parent)}")
    try:
        if path.exists() and not path.is_file():
            # A device or a named pipe cannot be replaced.
            with path.open("wb") as stream:
                yield stream
        else:
            with _beside(Path(os.path.realpath(path))) as stream:
                yield stream
    except OSError as problem:
        problem.filename = str(path)
        raise


@contextmanager
def _beside(target: Path) -> Iterator[BinaryIO]:
    if target.exists():
        # A file that may not be written is not to be replaced either.
        target.open("ab").close()
    draft = target.with_name(f".slotcalc-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            with suppress(OSError):
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """While this lasts, no other run of slotcalc reads the file in order to change it."""
    from filelock import SoftFileLock, Timeout

    target = Path(os.path.realpath(path))
    mark = target.with_name(f".{target.name}.lock")
    try:
        with SoftFileLock(mark, timeout=LOCK_PATIENCE_SECONDS):
            yield
    except Timeout:
        raise InputError(
            f"another run is writing {as_typed(path)}, so nothing was written; "
            f"if none is, delete {as_typed(mark)}"
        ) from None


def write_all(stream: BinaryIO, data: bytes) -> None:
    """An unbuffered stream may take only a part, and not complain until it is offered the rest."""
    rest = memoryview(data)
    while rest:
        rest = rest[stream.write(rest) or 0 :]
    stream.flush()
