"""The optional libraries, and the command that installs one into this very environment."""

from __future__ import annotations

import os
import sys
from importlib.util import find_spec

from slotcalc.core.checks import InputError

# Each module's package, and the extra of slotcalc that brings it.
_PACKAGES = {
    "matplotlib": ("matplotlib", "plot"),
    "skrf": ("scikit-rf", "rf"),
    "scipy": ("scipy", "fit"),
    "python_calamine": ("python-calamine", "excel"),
    "xlrd": ("xlrd", "excel"),
}


def _as_one_word(path: str) -> str:
    import shlex

    if sys.platform != "win32":
        return shlex.quote(path)
    return f'"{path}"' if " " in path else path


def install_command(package: str) -> str:
    """A plain `pip` may belong to another Python, and uv's environments have no pip at all."""
    python = _as_one_word(sys.executable)
    if os.path.exists(os.path.join(sys.prefix, "pipx_metadata.json")):
        return f"pipx inject slotcalc {package}"
    if find_spec("pip") is None:
        return f"uv pip install {package} --python {python}"
    return f"{python} -m pip install {package}"


def require(module: str, purpose: str) -> None:
    if find_spec(module) is None:
        package, extra = _PACKAGES[module]
        raise InputError(
            f"{purpose} needs {package}, the extra '{extra}'; run: {install_command(package)}"
        )
