"""A patient's request: the search, its entries in the audit log, and the file that they get."""

import io
import json
import re
import zipfile
from collections import Counter
from collections.abc import Callable
from dataclasses import asdict
from datetime import datetime

from hub.core import DEFAULT_UNIT, EVERY_UNIT, Hub
from hub.core.audit import Action, Actor
from hub.usecases.privacy.findings import Findings
from hub.usecases.privacy.hospital import held_by_the_hospital
from hub.usecases.privacy.services import held_by_the_services
from mappings.card.fields import PESEL
from mappings.card.identity import is_placeholder
from mappings.errors import InvalidFields
from mappings.phrases import Phrase, Phrases
from mappings.times import WARSAW
from store.privacy import tables
from store.units.scope import OfAUnit


class PatientSearch(Phrases):
    NOT_A_PESEL = "must be 11 digits"
    NOBODYS = "is what systems write for an unknown patient, and so is nobody's"


class NotFoundByPesel(Phrases):
    UNIDENTIFIED = (
        "Records without the PESEL: unidentified patients, foreigners, newborns, the casualties of "
        "a mass incident, and most helicopter orders and ambulances' incidents."
    )
    FILES = "What is said in a recording, or stands only in a PDF or a picture."
    SPELLING = (
        "A PESEL that was mistyped, or written with spaces in free text or a refused message."
    )
    LISTS = (
        "Looks at a whole list, such as the waiting list, a board or a crew's orders. The audit "
        "log has them, but not which patients were on the list."
    )
    GONE = (
        "What has been pruned or removed: old messages and deliveries, programs' readings of a "
        "card with them, and removed cards. No PESEL leads to the audit entries about those."
    )
    ELSEWHERE = "Backups, the copies on tablets, and what other systems have received."


def read_pesel(typed: str) -> str:
    """A wrong check digit is let through, as a triage card may have one."""
    digits = re.sub(r"[\s-]", "", typed)
    if not re.fullmatch("[0-9]{11}", digits):
        raise InvalidFields({"pesel": PatientSearch.NOT_A_PESEL()})
    if is_placeholder(PESEL, digits):
        raise InvalidFields({"pesel": PatientSearch.NOBODYS()})
    return digits


def search(hub: Hub, by: Actor, action: Action, pesel: str) -> Findings:
    """It takes the hub, as the long reading must be over before the audit log's write begins."""
    with hub.reading() as work:
        found = held_by_the_hospital(work, pesel)
    if hub.unit == DEFAULT_UNIT:
        # A medical card that went to a unit was delivered from there, and looked at there.
        with hub.of(EVERY_UNIT).reading() as work:
            found += held_by_the_services(work, pesel)
    subjects = dict.fromkeys(holding.subject for holding in found.holdings)
    with hub.writing() as work:
        by.did(work, action, detail=f"found={len(found.holdings)}")
        for subject in subjects:  # so that the patient's next request shows this one
            if subject and pesel not in subject:
                by.did(work, action, subject)
    return found


def other_units_holding(hub: Hub, by: Actor, pesel: str) -> list[str]:
    """For the hub's own administrator, who must open each to search it. A unit is told of none."""
    if hub.unit != DEFAULT_UNIT:
        return []
    with hub.of(EVERY_UNIT).reading() as work:
        holdings, others = work.tx.holdings, work.tx.units.codes()[1:]
        names = (*tables.OF_A_HOSPITAL, *tables.OF_BOTH) if others else ()
        rows = (row for name in names for row in holdings.mentioning(name, pesel))
        holding = {row.unit for row in rows if isinstance(row, OfAUnit)}
    named = [unit for unit in others if unit in holding]
    for unit in named:  # that a person was a hospital's patient is their data too
        with hub.of(unit).writing() as work:
            by.did(work, Action.SEARCHED_PATIENT, detail="told only that the unit has a record")
    return named


def as_zip(found: Findings, pesel: str, now: datetime, say: Callable[[Phrase], str]) -> bytes:
    file, counts = io.BytesIO(), Counter[str]()
    exported, withheld = [], []
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for holding in found.holdings:
            heading = {"kind": holding.table, "about": holding.subject, "at": holding.at}
            if holding.withheld:
                withheld.append(heading | {"why": say(holding.withheld)})
                continue
            counts[holding.table] += 1
            stem = f"{holding.table}/{counts[holding.table]:03}"
            files = {"json": _as_json(holding.content), **holding.files}
            for extension, content in files.items():
                archive.writestr(f"{stem}.{extension}", content)
            exported.append(heading | {"files": [f"{stem}.{extension}" for extension in files]})
        index = {
            "pesel": pesel,
            "made_at": now,
            "exported": exported,
            "withheld": withheld,
            "cannot_be_found": [say(limit()) for limit in NotFoundByPesel],
        }
        archive.writestr("index.json", _as_json(index))
        archive.writestr("audit.json", _as_json([asdict(look) for look in found.looks]))
    return file.getvalue()


def _as_json(content: object) -> bytes:
    text = json.dumps(content, ensure_ascii=False, indent=2, default=_as_polish_time)
    return f"{text}\n".encode(errors="replace")


def _as_polish_time(moment: datetime) -> str:
    return moment.astimezone(WARSAW).isoformat(timespec="seconds")
