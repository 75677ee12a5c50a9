"""What a user can say of a scan's file."""

from __future__ import annotations

from slotcalc.core.checks import InputError
from slotcalc.core.records import keyword_record
from slotcalc.inputs.files.options import FileOptions
from slotcalc.inputs.values.lengths import stated_length


@keyword_record
class ScanOptions(FileOptions):
    """How to read a scan's file.

    Its roles are "position" and "level". For a short, "short-position" and "short-level" win.

    position_scale: the metres in one unit of the position column: a volt, an ohm, a step.
    """

    position_scale: float | None = None

    def length_of_a_step(self) -> float | None:
        if self.position_scale is None:
            return None
        if (length := stated_length("`position_scale`", self.position_scale)) <= 0:
            raise InputError("`position_scale` must be above 0; `scale` gives the direction")
        return length
