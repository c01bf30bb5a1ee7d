"""An entry by a role that works in another SWD PRM module. Each message holds the whole entry."""

from hub.core import Work
from hub.usecases.coordination import ground_incidents
from hub.usecases.incidents import briefing, ledger
from hub.usecases.mass_casualty import casualties, entries
from hub.usecases.mass_casualty.seats import Role
from mappings.ambulances import call_sign_of
from mappings.ground.mass_casualty import MassEntries, WriteEntry
from store.incidents.mass_casualty import MassIncident


def receive(work: Work, command: WriteEntry) -> MassIncident:
    kind, role, at = command.kind, Role(command.card, command.party), command.at
    answers = entries.with_hospital_named(work, command.answers)
    key = entries.key_of(work, role, kind, command.key, answers)
    mass = _known_or_begun(work, command)
    if kind == casualties.KIND:
        if casualty := casualties.take(work, mass, command, answers):
            entries.keep(work, casualty, role, command.author, casualty.answers)
        return mass
    known = work.tx.mass.entry(mass, kind, key)
    if known and at < known.at:
        if kind != "hospital":
            work.warn(MassEntries.LATE())
            return mass
        # A row that only alerts the hospital may be newer than the hospital's own report.
        answers, at = answers | known.answers, known.at
    entry = known or entries.blank(mass, kind)
    entry.key, entry.at = key, at
    entries.keep(work, entry, role, command.author, answers)
    return mass


def _known_or_begun(work: Work, command: WriteEntry) -> MassIncident:
    incident = ground_incidents.known_or_begun(work, command.incident_number, None, None)
    # Until the incident is reported, its sender's voivodeship is the best guess at who must hear.
    incident.voivodeship = incident.voivodeship or _voivodeship_of_the_sender(work, command)
    if not incident.voivodeship:
        work.warn(MassEntries.NO_WKRM())
    if not work.tx.mass.get(incident.id):
        marked = incident.fields | {"mass": "true"}
        briefing.revise(work, incident, marked, ledger.SWD_PRM)
    mass = work.tx.mass.get(incident.id)
    assert mass
    return mass


def _voivodeship_of_the_sender(work: Work, command: WriteEntry) -> str | None:
    names = [command.party, command.answers.get("team", "")]
    teams = work.tx.fleet.called([call_sign_of(name) for name in names if name]).values()
    sent = (each.ambulance for each in work.tx.fleet.assigned_to(command.incident_number))
    senders = (*teams, work.tx.centres.get(command.party.upper()), *sent)
    return next((each.voivodeship for each in senders if each and each.voivodeship), None)
