"""What a command left behind, read as a program would read it."""

import csv
import io
import json
from typing import NamedTuple


def strict_json(text):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(text, parse_constant=refuse)


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.out, self.err
        return strict_json(self.out)

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out, newline="")))

    def column(self, name):
        return [float(row[name]) for row in self.rows]

    @property
    def words(self):
        """The output on one line, whatever the wrapping."""
        return " ".join(self.out.split())

    @property
    def refusal(self):
        """The one message of a command that met bad input."""
        assert (self.code, self.out) == (2, "")
        assert self.err.count("Error: ") == 1
        return self.err
