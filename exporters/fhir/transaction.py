"""Works out what to write, from a card and from what the server already holds."""

from collections.abc import Mapping, Sequence
from urllib.parse import urlencode
from uuid import NAMESPACE_URL, uuid5

from exporters.coding import Facts
from exporters.fhir import patients, resources
from exporters.fhir.phrases import FhirExport
from exporters.fhir.resources import OWN_CODES, PARTS, PESEL_SYSTEM, Json
from exporters.protocol import Rejected
from mappings.phrases import Phrase

_RETRACTED = "entered-in-error"


class Transaction:
    """A patient's cards in one visit share an Encounter, named after the first of them.

    Until they have a PESEL they also share a stand-in Patient, named likewise.
    """

    def __init__(self, facts: Facts, system: str) -> None:
        self._facts, self._system = facts, system
        self._pesel = resources.sound_pesel(facts)
        self._search = urlencode({"identifier": f"{PESEL_SYSTEM}|{self._pesel}"}, safe=":")
        self._encounter, self._own_encounter, self._stand_in, self._own_stand_in = (
            resources.address(kind, system, card)
            for kind in ("Encounter", "Patient")
            for card in (facts.first_card, facts.uuid)
        )
        self._parts = {
            name: resources.address(kind, system, facts.uuid, name)
            for name, (kind, _) in PARTS.items()
        }
        self._stored: dict[str, Json] = {}
        self._entries: list[Json] = []
        self.warnings: list[Phrase] = []

    def questions(self) -> list[str]:
        """What must be read first."""
        shared = (self._encounter, self._own_encounter, self._stand_in, self._own_stand_in)
        search = [f"Patient?{self._search}"] if self._pesel else []
        return [*dict.fromkeys(shared), *self._parts.values(), *search]

    def entries(self, found: Sequence[Json]) -> list[Json]:
        self._stored = {f"{each['resourceType']}/{each['id']}": each for each in found}
        parts = (self._stored.get(address, {}) for address in self._parts.values())
        earlier = {_subject_of(part) for part in parts if part and part["status"] != _RETRACTED}
        subject = self._add_patient()
        self._add_encounter(subject, earlier)
        for name in PARTS:
            self._add_part(name, subject)
        self._retire(subject, earlier)
        return self._entries

    def _add_patient(self) -> str:
        address, ours = self._find_patient(), resources.patient(self._facts)
        if address is None:
            return self._create_patient(ours)
        stored = self._stored.get(address, {})
        visit, card = patients.writers(stored)
        if stored and visit != _id(self._encounter):
            self._compare(address)
            return address
        # Another card of the visit may know more, and only that one may take it back.
        if stored and card != self._facts.uuid:
            is_nameless = ours.get("name", [{}])[0].get("use") == "temp" and "name" in stored
            ours = (
                patients.content(stored) | ours | ({"name": stored["name"]} if is_nameless else {})
            )
        if ours != patients.content(stored):
            self._put(address, self._stamped(ours))
        return address

    def _find_patient(self) -> str | None:
        if not self._pesel:
            return self._stand_in
        found = {
            address: each.get("active", True)
            for address, each in self._stored.items()
            if address.startswith("Patient/") and patients.has_pesel(each, self._pesel)
        }
        # A merge leaves the duplicate inactive.
        chosen = [address for address, is_active in found.items() if is_active] or list(found)
        if len(chosen) > 1:
            raise Rejected(FhirExport.SEVERAL_PATIENTS(count=len(chosen)), " ".join(chosen))
        return chosen[0] if chosen else None

    def _create_patient(self, patient: Json) -> str:
        """On condition, as the hospital may be registering the patient at this moment."""
        placeholder = uuid5(NAMESPACE_URL, self._own_stand_in).urn
        request = {"method": "POST", "url": "Patient", "ifNoneExist": self._search}
        resource = {"resourceType": "Patient"} | self._stamped(patient)
        self._entries.append({"fullUrl": placeholder, "resource": resource, "request": request})
        return placeholder

    def _compare(self, address: str) -> None:
        differing, is_another_person = patients.differences(self._stored[address], self._facts)
        # The server's id may be the PESEL itself, so it stays out of what is logged.
        if is_another_person:
            raise Rejected(FhirExport.ANOTHER_PERSON(names=", ".join(differing)), address)
        if differing:
            self.warnings.append(FhirExport.DIFFERS(names=", ".join(differing)))

    def _add_encounter(self, subject: str, earlier: set[str]) -> None:
        ours = resources.encounter(self._facts, self._system) | {"subject": {"reference": subject}}
        stored = self._stored.get(self._encounter, {})
        if stored and stored["status"] != _RETRACTED:
            theirs = [each for each in stored.get("identifier", []) if not _is_ours(each)]
            news: Json = {"identifier": [*ours.get("identifier", []), *theirs]}
            # A card that never had a PESEL must not undo what a later one has found out.
            if self._pesel or _subject_of(stored) in earlier:
                news["subject"] = ours["subject"]
            if "period" in ours:
                news["period"] = stored.get("period", {}) | ours["period"]
            ours = resources.pruned(ours | stored | news)
        self._put(self._encounter, ours)

    def _add_part(self, name: str, subject: str) -> None:
        address, (kind, fields) = self._parts[name], PARTS[name]
        stored = self._stored.get(address, {})
        if any(self._facts[field] for field in fields):
            part = resources.part(name, self._facts)
        elif not stored or stored["status"] == _RETRACTED:
            return
        elif any(map(self._facts.is_on, fields)):
            self._put(address, resources.retracted(stored))
            return
        else:
            part = stored  # switched off since, but it must still follow its card
        visit = {"reference": self._encounter}
        links = (
            {"encounter": visit} if kind == "Observation" else {"context": {"encounter": [visit]}}
        )
        self._put(address, part | links | {"subject": {"reference": subject}})

    def _retire(self, subject: str, earlier: set[str]) -> None:
        """What was named after this card, and no longer stands for it."""
        encounter = self._stored.get(self._own_encounter)
        if (
            encounter
            and self._own_encounter != self._encounter
            and encounter["status"] != _RETRACTED
        ):
            self._put(self._own_encounter, encounter | {"status": _RETRACTED})
        stand_in = self._stored.get(self._own_stand_in, {})
        if (
            subject != self._own_stand_in
            and stand_in.get("active")
            and any(patients.writers(stand_in))
        ):
            self._put(self._own_stand_in, self._stamped({"active": False}))
        if earlier - {subject, self._stand_in, self._own_stand_in}:
            self.warnings.append(FhirExport.LEFT_BEHIND())

    def _stamped(self, patient: Json) -> Json:
        return patients.stamped(patient, _id(self._encounter), self._facts.uuid)

    def _put(self, address: str, resource: Json) -> None:
        request = {"method": "PUT", "url": address}
        if version := self._stored.get(address, {}).get("meta", {}).get("versionId"):
            request["ifMatch"] = f'W/"{version}"'
        header = {"resourceType": address.partition("/")[0], "id": _id(address)}
        self._entries.append({"resource": header | resource, "request": request})


def _id(address: str) -> str:
    return address.partition("/")[2]


def _subject_of(resource: Json) -> str:
    """A server may have made the reference absolute, or added a version."""
    reference: str = resource.get("subject", {}).get("reference", "")
    return "/".join(reference.partition("/_history/")[0].split("/")[-2:])


def _is_ours(identifier: Mapping[str, Json]) -> bool:
    codings = identifier.get("type", {}).get("coding", [])
    return any(each.get("system") == OWN_CODES for each in codings)
