"""Gives numbers that are never given twice, even after the database has gone back in time.

What the database forgot, only the clock can tell. No counter ever overtakes the ticks since a fixed
day, so after a setback every counter goes on from the tick of that moment.
"""

import time
from datetime import datetime, timedelta

from hub.core.alerts import AlertingRefusal, raise_alert
from hub.core.hub import Hub, Work
from mappings.missions.phrases import Ordering
from mappings.phrases import Phrases, Terminal, joined
from mappings.times import WARSAW, local_text
from store.bookkeeping.alerts import AlertKind
from store.bookkeeping.setbacks import Cause, Setback
from store.units.scope import EVERY_UNIT

#: A shorter tick would outgrow a client's 32-bit integer sooner than in 2032.
TICK = timedelta(seconds=0.1)

_FIRST_YEAR = 2026
_LINEAGE = "lineage"


class Numbering(Phrases):
    READER_AHEAD = (
        "{reader} asks for news after a number that the hub has not given, so it gets none. "
        "If that is the crews' application, telephone each order to its crew."
    )
    WENT_BACK = (
        "The hub's data comes from a backup or a standby, so the latest orders may be missing. "
        "Telephone the crews to check who is flying, and enter what is missing again."
    )
    CARDS_WENT_BACK = (
        "The hub's data comes from a backup or a standby, so the latest cards may be missing. "
        "Compare the waiting list with the patients in the ward, and send what is missing again."
    )
    LAST_CALL = "The last call on record is from {time}."


def next_number(work: Work, series: str, year: int | None = None) -> int:
    """With `year`, the series starts from 1 in each."""
    notice_failover(work)
    floor = skipped_up_to(work, year)
    number = work.tx.counters.next(f"{series}/{year}" if year else series, above=floor)
    if floor and number > _ticks(work.now, year):
        time.sleep(TICK.total_seconds())  # only in a burst straight after a setback
    return number


def skipped_up_to(work: Work, year: int | None = None) -> int:
    """The highest number that may have been given before the last setback, or 0."""
    setback = work.tx.setbacks.latest()
    return _ticks(setback.at, year) if setback else 0


def key_suffix(work: Work, made_at: datetime) -> str:
    """For an idempotency key, whose numbers may have meant something else before a setback."""
    setback = work.tx.setbacks.last_before(made_at)
    return f".r{_ticks(setback.at, None)}" if setback else ""


def check_cursor(work: Work, series: str, cursor: int, reader: str) -> None:
    """A reader whose cursor is ahead would skip all that comes until the feed catches up."""
    latest = work.tx.counters.value(series) or 0
    if cursor <= latest or cursor <= skipped_up_to(work):
        return
    if _has_failed_over(work) and cursor <= _ticks(work.now, None):
        return  # that is about to be noticed
    raise AlertingRefusal(
        AlertKind.CURSOR_AHEAD,
        Ordering.CURSOR_AHEAD(cursor=cursor, latest=latest),
        subject=f"{series}: {reader}",
        alert=joined([Numbering.READER_AHEAD(reader=reader), Terminal.SKIP_NUMBERS()]),
    )


def record_setback(work: Work, cause: Cause) -> None:
    """Call it before anything is written, so that the journal still tells how far it went back."""
    with work.within(EVERY_UNIT) as everyones:
        last = everyones.tx.journal.latest(1)
    known = Numbering.LAST_CALL(time=local_text(last[0].at)) if last else None
    work.tx.setbacks.add(Setback(at=work.now, cause=cause))
    said = joined([Numbering.WENT_BACK(), known])
    raise_alert(work, AlertKind.DATA_WENT_BACK, local_text(work.now), said)
    for unit in work.tx.units.codes()[1:]:
        with work.within(unit) as theirs:
            said = joined([Numbering.CARDS_WENT_BACK(), known])
            raise_alert(theirs, AlertKind.DATA_WENT_BACK, local_text(work.now), said)


def adopt_database(work: Work) -> None:
    """It was filled on purpose, so it is not to be taken for a failover."""
    work.tx.counters.put(_LINEAGE, work.tx.setbacks.lineage())


def notice_failover(work: Work) -> None:
    if work.tx.setbacks.is_settled:
        return
    lineage = work.tx.setbacks.lineage()
    if lineage and (known := work.tx.counters.value(_LINEAGE)) != lineage:
        # Of several processes that notice it at once, one changes the row.
        is_first = work.tx.counters.put(_LINEAGE, lineage)
        if is_first and known:
            record_setback(work, Cause.FAILOVER)
    work.tx.setbacks.settle()


def watch_for_failover(hub: Hub) -> None:
    """So that people hear of it before the next order. It writes only if there is news."""
    with hub.reading() as work:
        lineage = work.tx.setbacks.lineage()
        if not lineage or work.tx.counters.value(_LINEAGE) == lineage:
            return
    with hub.writing() as work:
        notice_failover(work)


def _has_failed_over(work: Work) -> bool:
    known = work.tx.counters.value(_LINEAGE)
    return bool(known) and known != work.tx.setbacks.lineage()


def _ticks(moment: datetime, year: int | None) -> int:
    return max(0, (moment - datetime(year or _FIRST_YEAR, 1, 1, tzinfo=WARSAW)) // TICK)
