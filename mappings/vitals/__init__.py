"""A cardiac monitor's report: an HL7 v2 ORU message with vital signs or a waveform."""

from mappings.vitals.reader import read_report
from mappings.vitals.report import LeftOut, Measurement, Report, Trace

__all__ = ["LeftOut", "Measurement", "Report", "Trace", "read_report"]
