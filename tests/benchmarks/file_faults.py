"""Deliberate faults in finding a table, and in judging what its columns and levels mean."""

from fault import Fault

_FINDING = "tests/inputs/files/test_finding.py"
_AMONG_ROWS = "tests/inputs/files/test_lines_among_rows.py"
_LEVELS = "tests/inputs/tables/test_level_meaning.py"
_EXPORTS = "tests/inputs/tables/test_exports_and_hints.py"
_LENGTHS = "tests/cli/test_wavelengths_and_pipes.py"

# Each has the fields of a `Fault`, in order.
_FAULTS = [
    ("A contradicted scan gets a verdict", "api/measure/scans.py",
     "each.meaning.bars_a_verdict for", "False for", _LEVELS),
    ("A pass ignores a plausible reading", "api/measure/scans.py",
     "if rival > vswr_from_rho(result.limit)", "if False", _LEVELS),
    ("A short's shape does not serve the load", "api/settings/scan_reader.py",
     "self._shown.get(written.heading)", "None", _LEVELS),
    ("Decibels that run down are read as running up", "inputs/values/levels.py",
     '-self.number if self.unit == "db-down" else self.number', "self.number", _LEVELS),
    ("The SWR scale is taken for power", "inputs/values/levels.py",
     "self.number**-2", "self.number**-1", _LEVELS),
    ("A negative diode has the sharpness of a positive one", "core/readings/level_shapes.py",
     "(-1 if is_negative else 1)", "1", _LEVELS),
    ("A setting's unit is taken for the levels'", "inputs/tables/unit_words.py",
     "says_so) and not re.search(_OF_OTHER_THINGS, text)", "says_so)", _FINDING),
    ("Two scans that differ get a verdict", "inputs/tables/scans.py",
     "meaning if self.allows_a_verdict else", "meaning if True else", _FINDING),
    ("Merged cells are not filled", "inputs/files/merged_cells.py",
     "rows[row][column] = rows[top][left]", "pass", _FINDING),
    ("A merged cell makes further rows", "inputs/files/merged_cells.py",
     "if row.count(\"\") < len(row)}", "}", _FINDING),
    ("A decimal comma's digits pass for a side note", "inputs/files/row_cells.py",
     "and self._may_have_decimal_comma(cells)", "and False", _FINDING),
    ("A row named Sum is left out unchecked", "inputs/files/footers.py",
     "all(_sums_up(cells[at], [row[at] for row in above]) for at in own)", "True", _FINDING),
    ("A row whose unit is in doubt passes one way", "api/batch/readings.py",
     "if self.other_levels else", "if False else", _FINDING),
    ("A rival column does not bar a verdict", "inputs/tables/scans.py",
     "is_sure and agree", "agree", _FINDING),
    ("A lost row passes for a remark", "inputs/files/footers.py",
     ">= _FEWEST_WORDS", ">= 1", _FINDING),
    ("Ditto marks join two rows", "inputs/files/delimited.py",
     "any(_lies_between_dittos(cell, delimiter) for cell in cells)", "False", _AMONG_ROWS),
    ("A second header in a comment is passed over", "inputs/files/later_headers.py",
     "return stands_out and renames", "return False and renames", _AMONG_ROWS),
    ("A file passes with loads unread", "api/batch/__init__.py",
     "and left_out.doubts_rows", "and False", _AMONG_ROWS),
    ("A logarithmic detector gets a verdict", "inputs/tables/scans.py",
     "is_sure = False", "pass", _FINDING),
    ("A hint ignores a column that could take its place", "inputs/tables/load_hints.py",
     "if any(SIGNS[role]", "if False and any(SIGNS[role]", _EXPORTS),
    ("A lost reading passes for a header", "inputs/files/later_headers.py",
     "return signs > 0 and is_heading", "return is_heading", _AMONG_ROWS),
    ("A remark may rename a load's own column", "inputs/files/later_headers.py",
     'bool(self._wanted.recognise(["", *names[1:]]))', "True", _AMONG_ROWS),
    ("A word in a load's column is only a remark", "inputs/files/footers.py",
     "return has_words or ", "return ", _AMONG_ROWS),
    ("A comment may name any quantity", "inputs/tables/named_loads.py",
     "return any(_overlap(", "return False and any(_overlap(", _AMONG_ROWS),
    ("Any column with two signs is worked out", "inputs/tables/worked_out.py",
     "best > _IN_STEP or is_left_over", "True", _FINDING),
    ("A probe's wave passes for a monitor's residual", "inputs/tables/worked_out.py",
     "if is_a_wave and has_two_signs", "if has_two_signs", _FINDING),
    ("Settings pass for a table in rows", "inputs/files/locating.py",
     " or 2 * cells <= every", "", _FINDING),
    ("The travelling-wave ratio is taken for a reflection", "inputs/tables/cells.py",
     "(1 - number) / (1 + abs(number))", "number", _EXPORTS),
    ("Impedances ignore --z0", "api/batch/table.py",
     "self._settings.z0 or USUAL_Z0", "USUAL_Z0", _EXPORTS),
    ("Any port is taken for the first", "inputs/tables/s11_headings.py",
     " or not _is_first_port(port)", "", _EXPORTS),
    ("One of several hints is proposed", "inputs/tables/load_hints.py",
     "if len(found) != 1:", "if not found:", _EXPORTS),
    ("Wavelengths are taken for metres", "api/settings/wavelengths.py",
     "length * wavelength if", "length if", _LENGTHS),
]  # fmt: skip

GROUPS = {"files": [Fault(*each) for each in _FAULTS]}
