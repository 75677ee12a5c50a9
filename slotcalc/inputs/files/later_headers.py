"""Whether a line among a table's rows is a header: the table's own again, or another's.

Another header ends the table, so a wrong guess would lose rows. A line that is in doubt is not
taken for one. It becomes a bad row, or gets a warning if it is a comment. Since either guess can
be wrong, neither lets a batch pass as a whole.
"""

from __future__ import annotations

from collections.abc import Iterable

from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.grid import may_be_value
from slotcalc.inputs.files.layout import Layout, names_for
from slotcalc.inputs.files.wanted import Wanted


def _as_names(cells: list[str]) -> list[str]:
    """It makes no difference whether a header is written as a comment."""
    names = [*map(delimited.uncommented, cells[:1]), *cells[1:]]
    return delimited.trimmed([*map(str.strip, names)])


def _in_any_case(cells: list[str]) -> list[str]:
    return [name.casefold() for name in _as_names(cells)]


def _over_values(cells: list[str], below: Iterable[list[str]]) -> list[str]:
    """Only those that have a value under them, in the next row that has any."""
    row = next((each for each in below if any(map(may_be_value, each))), [])
    return [cell if may_be_value(lower) else "" for cell, lower in zip(cells, row, strict=False)]


class LaterHeaders:
    """`header_line` is the table's own header, as the file has it.

    A line `is_set_apart` if an empty line stands above it, and none between the rows so far.
    """

    def __init__(self, layout: Layout, header_line: str, wanted: Wanted) -> None:
        self._wanted, self._roles = wanted, wanted.roles_of(layout.header)
        self._layout, self._header_is_comment = layout, delimited.is_comment(header_line)
        self._width = len(layout.header)

    def is_the_same(self, cells: list[str]) -> bool:
        return _in_any_case(cells) == _in_any_case(self._layout.names)

    def is_another(self, cells: list[str], is_set_apart: bool, below: Iterable[list[str]]) -> bool:
        """A row that has lost its reading has no number either, and may have a word such as S11."""
        if any(map(is_numeric, cells)):
            return False
        used = [cell.strip() for at, cell in enumerate(cells) if at in self._roles]
        if not used:
            return self._wanted.is_heading(cells)
        if all(not cell or may_be_value(cell) for cell in used):
            return False
        signs = self._starts_alike(cells) + is_set_apart
        if self._roles_over_the_readings(cells) or signs > 1:
            return True
        is_heading = self._wanted.is_heading
        return signs > 0 and is_heading(cells) and is_heading(_over_values(cells, below))

    def names_in(self, comment: str) -> list[str]:
        bare, delimiter = delimited.uncommented(comment.strip()), self._layout.delimiter
        as_wide = delimiter == delimited.SPACES and names_for(bare, delimiter, self._width)
        return as_wide or delimited.cells_of(bare, delimiter)

    def _fills_the_columns(self, names: list[str]) -> bool:
        """Where spaces part the cells, any long remark has more cells than the table."""
        may_have_more = self._layout.delimiter != delimited.SPACES
        return len(names) == self._width or (len(names) > self._width and may_have_more)

    def may_rename_the_readings(self, comment: str) -> bool:
        """A header that starts alike may also have fewer names, or one more."""
        if self._wanted.may_change_the_loads(self._layout.header, comment):
            return True
        names = self.names_in(comment)
        is_alike = self._starts_alike(names) and 1 < len(names) <= self._width + 1
        is_like_a_header = self._fills_the_columns(names) or (
            is_alike and bool(self._wanted.recognise(names))
        )
        return is_like_a_header and not self._keeps_the_readings(names)

    def comment_is_another(self, comment: str, is_set_apart: bool) -> bool:
        """Most comments are remarks, unless the table's own header is a comment too."""
        names = self.names_in(comment)
        width = len(delimited.cells_of(comment, self._layout.delimiter))
        stands_out = is_set_apart or self._starts_alike(names)
        if self._header_is_comment and width == self._width:
            is_heading = self._wanted.is_heading(
                names if stands_out else self._over_the_readings(names)
            )
            return is_heading and not self._keeps_the_readings(names)
        if self._wanted.only_numbers or not self._fills_the_columns(names):
            return False
        renames = not self._keeps_the_readings(names)
        return stands_out and renames and bool(self._roles_over_the_readings(names))

    def comment_may_be_another(self, comment: str) -> bool:
        """A scan needs no warning, since its second block would differ from its first."""
        names = self.names_in(comment)
        if self._wanted.only_numbers:
            return False
        if self._wanted.may_change_the_loads(self._layout.header, comment):
            return True
        is_like_a_header = self._wanted.recognise(names) or self._starts_alike(names)
        return bool(is_like_a_header and self._renamed_by(names))

    def _keeps_the_readings(self, names: list[str]) -> bool:
        """Whether each load would be the same under these names.

        A remark may start with any word, where the other columns give the load by themselves.
        """
        if self._wanted.only_numbers:
            return False
        renamed = self._renamed_by(names)
        if renamed == [0] and 0 not in self._wanted.roles_of(names):
            return bool(self._wanted.recognise(["", *names[1:]]))
        return not renamed or self._is_a_sentence(names)

    def _renamed_by(self, names: list[str]) -> list[int]:
        """The places of the columns that are read. A synonym renames nothing."""
        own, new = (dict(enumerate(_in_any_case(each))) for each in (self._layout.names, names))
        meant, means = map(self._wanted.meanings_of, (self._layout.header, names))
        same = {at for at in means if means[at] == meant.get(at)}
        return [at for at in self._roles if own.get(at) != new.get(at) and at not in same]

    def _is_a_sentence(self, names: list[str]) -> bool:
        """It has a space after each comma, a phrase, and no heading over a column that is read."""
        known = self._wanted.meanings_of(names)
        is_like_the_header = self._header_is_comment or self._starts_alike(names)
        if is_like_the_header or known.keys() & self._roles.keys():
            return False
        has_a_phrase = any(len(n.split()) > 1 for at, n in enumerate(names) if at not in known)
        is_spaced = self._layout.delimiter == "," and all(n.startswith(" ") for n in names[1:])
        return has_a_phrase and is_spaced

    def _over_the_readings(self, cells: list[str]) -> list[str]:
        """All of them, if no heading says which columns are read."""
        return [
            cell if at in self._roles or not self._roles else "" for at, cell in enumerate(cells)
        ]

    def _roles_over_the_readings(self, cells: list[str]) -> dict[int, str]:
        """What these cells would make of the columns that are read, if they were headings."""
        used = self._over_the_readings(cells)
        is_heading = self._wanted.is_heading(used) or self._wanted.recognise(used)
        return dict(self._wanted.roles_of(used)) if is_heading else {}

    def _starts_alike(self, cells: list[str]) -> bool:
        first = _in_any_case(cells[:1])
        return bool(first) and first == _in_any_case(self._layout.names[:1])
