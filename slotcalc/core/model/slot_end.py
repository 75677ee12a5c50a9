"""How far a slot end can change the size of the reflection behind it.

Equation 1 maps a circle of loads to a circle. That circle reaches farthest out for a pure
susceptance, and farthest in for a pure conductance, so every limit has a closed form.
"""

from __future__ import annotations

from typing import Any

from slotcalc.core.elementwise import clip_to_unit, divide


def largest_seen(rho: Any, rho_s: Any) -> Any:
    return clip_to_unit((rho + rho_s) / (1 + rho * rho_s))


def smallest_seen(rho: Any, rho_s: Any, lossless: bool) -> Any:
    if lossless:
        return clip_to_unit((rho - rho_s) / (1 - rho * rho_s))
    return clip_to_unit((rho * (1 - 2 * rho_s) - rho_s) / (1 + rho * rho_s))


def smallest_behind(seen: Any, rho_s: Any) -> Any:
    """The inverse of `largest_seen`."""
    return smallest_seen(seen, rho_s, lossless=True)


def largest_behind(seen: Any, rho_s: Any, lossless: bool) -> Any:
    """The inverse of `smallest_seen`."""
    if lossless:
        return largest_seen(seen, rho_s)
    return clip_to_unit(divide(seen + rho_s, 1 - rho_s * (2 + seen)))


def enlarging_pair(rho: Any, rho_s: Any) -> tuple[Any, Any]:
    """The slot end and the reflection behind it that give `largest_seen`."""
    import numpy as np

    direction = np.exp(1j * np.arccos(rho_s))
    return -rho_s * direction, rho / direction


def shrinking_pair(rho: Any, rho_s: Any, lossless: bool) -> tuple[Any, Any]:
    """The slot end and the reflection behind it that give `smallest_seen`."""
    import numpy as np

    if lossless:
        element, opposite = enlarging_pair(rho, np.minimum(rho_s, rho))
        return element, -opposite
    return 0j - np.minimum(rho_s, rho / (1 + 2 * rho)), rho + 0j
