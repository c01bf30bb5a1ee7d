"""Reads a receiver's acknowledgement."""

import re
from dataclasses import dataclass

_CODES = ("AA", "AE", "AR", "CA", "CE", "CR")
#: Of table 0357: a locked record, and an internal error.
_PASSING_ERRORS = {"206", "207"}


@dataclass(frozen=True)
class Acknowledgement:
    code: str
    #: The control id of the message that it answers, and its own.
    answers: str
    control_id: str
    wants_an_answer: bool
    errors: frozenset[str]
    severities: frozenset[str]

    @property
    def is_positive(self) -> bool:
        return self.code in ("AA", "CA")

    @property
    def is_for_now(self) -> bool:
        """A refusal that is about the receiver's state, and not about the message."""
        if not self.errors:
            return self.code == "CE"
        # Libraries answer AE with 207 to whatever fault the application finds in a message.
        return self.code in ("AR", "CE") and self.errors <= _PASSING_ERRORS


def read_acknowledgement(text: str) -> Acknowledgement | None:
    """Split by hand, as python-hl7 takes neither line feeds nor an MSH that ends early."""
    start = re.match(r"[\s\ufeff]*MSH([^\w\s])([^\w\s])", text)
    if not start:
        return None
    bar, caret = start.groups()
    lines = re.split(r"[\r\n]+", text[start.start(1) - 3 :])
    header, *segments = (line.strip().split(bar) for line in lines)

    def part(segment: list[str], field: int, component: int = 1) -> str:
        components = "".join(segment[field : field + 1]).split(caret)
        return "".join(components[component - 1 : component]).strip()

    verdicts = [segment for segment in segments if segment[0] == "MSA"]
    if len(verdicts) != 1 or part(verdicts[0], 1).upper() not in _CODES:
        return None
    (verdict,) = verdicts
    reports = [segment for segment in segments if segment[0] == "ERR"]
    # Before version 2.5 the error's code stood in MSA-6, or at the end of ERR-1.
    errors = {part(report, 3) or part(report, 1, 4).partition("&")[0] for report in reports}
    return Acknowledgement(
        code=part(verdict, 1).upper(),
        answers=part(verdict, 2),
        control_id=part(header, 9),
        wants_an_answer=part(header, 14) in ("AL", "SU"),
        errors=frozenset({*errors, part(verdict, 6)} - {"", "0"}),
        severities=frozenset(part(report, 4).upper() for report in reports),
    )
