"""Logging to stderr: JSON lines, unless that is a terminal. It never quotes a message."""

import logging
import sys
import traceback
from pathlib import Path

import structlog

#: These log whole messages, or each failure that we report ourselves.
_TALKATIVE = ("spyne", "zeep", "paramiko", "urllib3", "fontTools", "fpdf", "PIL", "alembic")

log = structlog.get_logger()


def configure(level: int = logging.INFO) -> None:
    for_people = structlog.processors.LogfmtRenderer(key_order=["timestamp", "level", "event"])
    structlog.configure(
        processors=[
            structlog.contextvars.merge_contextvars,
            structlog.processors.add_log_level,
            structlog.processors.TimeStamper(fmt="iso"),
            for_people if sys.stderr.isatty() else structlog.processors.JSONRenderer(),
        ],
        wrapper_class=structlog.make_filtering_bound_logger(level),
        logger_factory=lambda *_: structlog.WriteLogger(sys.stderr),
    )
    for name in _TALKATIVE:
        library_log = logging.getLogger(name)
        library_log.addHandler(logging.NullHandler())
        library_log.propagate = False


def log_crash(during: str, error: BaseException) -> None:
    """The error's type and place, but not its text, which may quote a patient's data."""
    frames = traceback.extract_tb(error.__traceback__)[-6:]
    where = " > ".join(f"{'/'.join(Path(f.filename).parts[-2:])}:{f.lineno}" for f in frames)
    log.error("Unexpected error.", during=during, error=type(error).__name__, where=where)
