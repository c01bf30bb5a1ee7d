"""Takes cards and registrations in.

These take the hub and not one transaction. Printing a PDF is slow, and on SQLite an open write
would hold up every helicopter order meanwhile. So a change is planned and printed first, and is
saved only if the visit has not moved since.
"""

import base64
import threading
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from hub.core import Hub, Work
from hub.core.journal import IncomingCall
from hub.usecases.triage import channels, pdf, people, registrations, revisions
from hub.usecases.triage.drafts import Plan, Revision, basis_of
from hub.usecases.triage.phrases import CardIntake
from hub.usecases.triage.revisions import Assessment
from hub.usecases.triage.waiting_list import WAITING_LIST_CHANGED
from mappings.card.fields import ATTACHMENTS, REGISTER_NUMBERS, REGISTRATION
from mappings.card.files import TypedCard
from mappings.card.values import InvalidCard, doubts, read_values
from mappings.errors import Problem
from mappings.phrases import Phrase, joined
from mappings.repair import with_quotations
from mappings.times import WARSAW
from store.triage.cards import CardHead, CardVersion

# Cards of one visit take turns within a process, so that they do not spoil each other's plans.
_VISIT_LOCKS = [threading.Lock() for _ in range(64)]


@dataclass(frozen=True)
class Receipt:
    ksm_uuid: str
    version: int
    is_new: bool
    warnings: list[Phrase]

    def as_answer(self) -> dict[str, object]:
        return {"ksm_uuid": self.ksm_uuid, "version": self.version, "warnings": self.warnings}


def receive_card(
    hub: Hub, typed: TypedCard, call: IncomingCall, assessment: Assessment | None = None
) -> Receipt:
    given, problems = read_values(typed.values, hub.clock())
    call.subject, call.repairs = given.get("ksm_uuid"), typed.repairs
    with hub.reading() as work:
        visit = revisions.visit_of(work, given, problems | typed.problems)

    def make_plan(work: Work) -> Plan:
        plan = revisions.plan_card(work, given, typed.values.keys() - given, assessment)
        plan.warnings = [*typed.warnings, *plan.warnings, *doubts(plan.subject.card)]
        if channels.is_unit_silent(work.tx.unit, work.settings):
            plan.warnings.append(CardIntake.NO_CHANNEL())
        call.subject = plan.subject.card["ksm_uuid"]
        return plan

    plan = carry_out(hub, visit, make_plan, call)
    is_new = plan.subject.is_change and plan.subject.version == 1
    warnings = with_quotations(plan.warnings, typed.repairs)
    return Receipt(plan.subject.card["ksm_uuid"], plan.subject.version, is_new, warnings)


def register_patient(hub: Hub, visit: str, typed: TypedCard, call: IncomingCall) -> Plan:
    given, problems = read_values(typed.values, hub.clock())
    problems |= typed.problems
    if given.get("topsor_uuid", visit) != visit:
        problems["topsor_uuid"] = CardIntake.OTHER_ADDRESS()
    if not problems and not any(name in given for name in REGISTRATION):
        problems = dict.fromkeys(REGISTER_NUMBERS, Problem.REQUIRED())
    if problems:
        raise InvalidCard(problems)

    def make_plan(work: Work) -> Plan:
        plan = registrations.plan_registration(work, visit, given)
        plan.warnings = [*typed.warnings, *plan.warnings, *doubts(plan.of_patient[-1].card)]
        call.subject = plan.of_patient[0].card["ksm_uuid"]
        return plan

    plan = carry_out(hub, visit, make_plan, call)
    plan.warnings = with_quotations(plan.warnings, typed.repairs)
    return plan


def carry_out(hub: Hub, visit: str, make_plan: Callable[[Work], Plan], call: IncomingCall) -> Plan:
    with _VISIT_LOCKS[hash(visit) % len(_VISIT_LOCKS)]:
        while True:  # a round is lost only to another writer that has succeeded
            with hub.reading() as work:
                plan = make_plan(work)
            changes = [revision for revision in plan.revisions if revision.is_change]
            for revision in changes:
                if "ksm_pdf" not in revision.card:
                    printed = pdf.render(revision.card, revision.version)
                    revision.card["ksm_pdf"] = base64.b64encode(printed).decode()
            call.prepare_body()
            with hub.writing() as work:
                if _still_holds(work, plan):
                    _apply(work, plan)
                    call.record(work, "ok", joined(plan.warnings))
                    return plan


def _still_holds(work: Work, plan: Plan) -> bool:
    for visit in sorted(plan.bases):
        work.tx.lock(f"visit {visit}")
    if plan.subject.is_change and plan.subject.version == 1:
        uuid = plan.subject.card["ksm_uuid"]
        work.tx.lock(f"card {uuid}")
        if work.tx.cards.head(uuid) or work.tx.cards.is_another_units(uuid):
            return False
    return all(basis_of(work.tx.cards.of_visit(v)) == basis for v, basis in plan.bases.items())


def _apply(work: Work, plan: Plan) -> None:
    leading = {visit: people.leading_card(work, visit) for visit in plan.bases}
    for revision in plan.revisions:
        if revision.is_change:
            _save(work, revision)
        elif stored := work.tx.cards.version(revision.card["ksm_uuid"], revision.version):
            stored.note(revision.notes)
    for visit, before in leading.items():
        channels.queue_priority(work, visit, before)
    for patient in plan.waiting_again:
        work.tx.cards.reopen(patient)
    for by, action, subject, detail in plan.deeds:
        by.did(work, action, subject, detail)
    work.tx.announce(WAITING_LIST_CHANGED)


def _save(work: Work, revision: Revision) -> None:
    card = revision.card
    if head := work.tx.cards.head(card["ksm_uuid"]):
        head.visit, head.latest_version = card["topsor_uuid"], revision.version
    else:
        work.tx.add(CardHead(uuid=card["ksm_uuid"], visit=card["topsor_uuid"], latest_version=1))
    version = CardVersion(
        uuid=card["ksm_uuid"],
        version=revision.version,
        saved_at=work.now,
        file_stem=_file_stem(work, card["ksm_uuid"], revision.version),
        content={name: value for name, value in card.items() if name not in ATTACHMENTS},
        ecg=card.get("ksm_ekg"),
        pdf=card["ksm_pdf"],
    )
    version.note(revision.notes)
    work.tx.add(version)
    channels.queue(work, version)


def _file_stem(work: Work, uuid: str, version: int) -> str:
    """Later than the last version's, even within one second or in the repeated autumn hour."""
    moment = work.now.astimezone(WARSAW)
    if previous := work.tx.cards.version(uuid, version - 1):
        named = moment.strptime(previous.file_stem.partition("_")[0], "%Y%m%d-%H%M%S")
        moment = max(moment, named.replace(tzinfo=WARSAW) + timedelta(seconds=1))
    return f"{moment:%Y%m%d-%H%M%S}_{uuid}"
