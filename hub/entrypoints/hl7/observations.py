"""Takes a monitor's message. A refused one is noted too, so that someone can learn why."""

from dataclasses import replace

from hub.core import Hub
from hub.usecases.triage import monitors
from mappings.hl7v2 import Hl7Error, NotAccepted, parse
from mappings.phrases import Phrase, as_phrase, joined
from mappings.vitals import Report, read_report
from mappings.vitals.reader import Hl7Report, is_observation
from mappings.vitals.source import Source, outline, source_of

_MOST_REASONS = 3


def take(hub: Hub, data: bytes, address: str) -> None:
    heard, refusal = monitors.Heard(Source(address, address), address), None
    with hub.reading() as work:
        mapped = work.tx.monitors.mapped_codes()
    try:
        message = parse(data)
        source = source_of(message, address)
        heard = monitors.Heard(source, address, outline(message), is_observation(message))
        report = read_report(message, hub.clock(), address, mapped)
        # Even a useless report is stored: a sensor that has come off ends its earlier reading.
        heard = replace(heard, report=report)
        if not report.is_of_use:
            why = Hl7Report.NOTHING_USED if report.left_out else Hl7Report.NO_RESULTS
            heard, refusal = replace(heard, problem=why()), _with_reasons(why(), report)
    except NotAccepted as error:
        heard, refusal = replace(heard, problem=as_phrase(error)), error
    with hub.writing() as work:
        monitors.hear(work, heard)
    if refusal:
        raise refusal


def _with_reasons(problem: Phrase, report: Report) -> NotAccepted:
    if not report.left_out:
        return NotAccepted(Hl7Error.REQUIRED_FIELD_MISSING, problem)
    first = sorted(report.left_out, key=lambda each: not each.field)[:_MOST_REASONS]
    reasons = (joined([as_phrase(each.code), each.why], ": ") for each in first)
    code = Hl7Error.DATA_TYPE_ERROR if first[0].field else Hl7Error.TABLE_VALUE_NOT_FOUND
    return NotAccepted(code, joined([problem, *reasons]))
