"""What stands above the data of a Touchstone file: its option line and its keywords."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from slotcalc.core.checks import InputError, error_context
from slotcalc.core.notes import Tell, WarningNote
from slotcalc.inputs.files.blocks import Lines
from slotcalc.inputs.values.numbers import parse_number, parse_whole, quoted

MAX_PORTS = 32
_KINDS = {"unit": "[kmg]?hz", "parameter": "[syzgh]", "form": "db|ma|ri"}
OPTION_LINE = re.compile(
    rf"#\s*(?:(?:{'|'.join(_KINDS.values())}|r(?:\s*\(?[0-9][-0-9.,e+j]*\)?)?)(?:\s+|$))+"
)


@dataclass
class Head:
    """`keywords` are those of version 2, in lower case, each with the text that follows it."""

    options: dict[str, str] = field(default_factory=dict)
    keywords: dict[str, str] = field(default_factory=dict)

    @property
    def is_version_2(self) -> bool:
        return self.keywords.get("version", "").startswith("2")

    def count(self, keyword: str) -> int | None:
        with error_context(f"[{keyword.title()}]"):
            return parse_whole(self.keywords[keyword]) if keyword in self.keywords else None

    def references(self) -> list[float]:
        """In ohms. The keyword wins over the option line."""
        words = self.keywords.get("reference", "").split() or [self.options.get("r", "50")]
        real_parts = [re.sub(r"^\(|[-+]0(\.0*)?j\)?$", "", word) for word in words]
        ohms = [parse_number(word, "a real reference impedance in ohms") for word in real_parts]
        if not all(1e-6 < each < 1e9 for each in ohms):
            raise InputError("a reference impedance must be a positive number of ohms")
        return ohms

    def tidied(self, ports: int) -> str:
        """As version 2. The Z and Y of version 1 are normalised, so their reference is 1."""
        ohms = self.references() if self.is_version_2 else [1.0]
        if len(ohms) not in (1, ports):
            raise InputError(f"[Reference] has {len(ohms)} impedances for {ports} ports")
        options = {"unit": "ghz", "parameter": "s", "form": "ma", **self.options}
        if options["parameter"] in "gh" and ports != 2:
            raise InputError("G and H parameters need a two-port")
        # Half a matrix has no order. scikit-rf 2.3 reads one in the order 21_12 from unset memory.
        is_by_rows = self.keywords.get("two-port data order") == "12_21"
        order = "12_21" if is_by_rows or self.matrix_format != "full" else "21_12"
        return "\n".join(
            [
                "[Version] 2.0",
                "# {unit} {parameter} {form} r 50".format(**options),
                f"[Number of Ports] {ports}",
                *([f"[Two-Port Data Order] {order}"] if ports == 2 else []),
                f"[Reference] {' '.join(map(repr, (ohms * ports)[:ports]))}",
                f"[Matrix Format] {self.matrix_format}",
                "[Network Data]",
            ]
        )

    @property
    def matrix_format(self) -> str:
        written = self.keywords.get("matrix format")
        return written if written in ("lower", "upper") else "full"


def content(text: str) -> str:
    return text.partition("!")[0].strip().strip("\x1a").lower()


def _options(text: str) -> dict[str, str]:
    if text != "#" and not OPTION_LINE.fullmatch(text):
        raise InputError(
            f"cannot read the options {quoted(text)}; write them like '# GHz S MA R 50'"
        )
    found = {kind: re.search(rf"\b({pattern})\b", text) for kind, pattern in _KINDS.items()}
    found["r"] = re.search(r"\br\s*(\(?[0-9]\S*)", text)
    return {kind: match[1] for kind, match in found.items() if match}


def read_head(lines: Lines, tell: Tell) -> Head:
    """Read up to the data."""
    head, keyword, has_options = Head(), "", False
    while (raw := lines.get(0)) is not None:
        text = content(raw)
        if found := re.fullmatch(r"\[(.*?)\]\s*(.*)", text):
            keyword = found[1]
            head.keywords[keyword] = found[2]
        elif text.startswith("#"):
            if not has_options:
                with error_context(f"line {lines.first}"):
                    head.options, has_options = _options(text), True
        elif text and keyword == "reference" and _lacks_references(head):
            head.keywords[keyword] += f" {text}"
        elif text and keyword != "begin information":
            break
        lines.drop(1)
    if "mixed-mode order" in head.keywords:
        raise InputError("it has mixed-mode parameters; export S11 as .s1p")
    if not has_options:
        tell(
            WarningNote(
                "There is no option line, so the default applies: GHz, magnitude and angle."
            )
        )
    if (ohms := head.references()[0]) != 50:
        tell(
            WarningNote(
                f"The reflections are measured against {ohms:g} ohm, and the line is taken to be "
                "the same."
            )
        )
    return head


def _lacks_references(head: Head) -> bool:
    return len(head.keywords["reference"].split()) < min(
        head.count("number of ports") or 1, MAX_PORTS
    )
