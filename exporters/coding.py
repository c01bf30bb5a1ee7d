"""What HL7 v2 and FHIR call the card's fields, so that both say the same."""

from dataclasses import dataclass
from datetime import UTC, datetime

from exporters.protocol import OutgoingCard
from mappings.card.fields import BY_NAME, PRIORITIES, SAMPLE
from mappings.card.identity import is_placeholder
from mappings.times import WARSAW, read_time

PESEL_OID = "2.16.840.1.113883.3.4424.1.1.616"
PAIN_NOT_ASSESSED = "nie do oceny"


@dataclass(frozen=True)
class Code:
    code: str
    text: str
    #: Or else it is the hub's own.
    is_loinc: bool = True
    #: In UCUM, for a measurement.
    unit: str = ""


def own_code(name: str) -> Code:
    return Code(name, BY_NAME[name].label, is_loinc=False)


TRIAGE_NOTE = Code("54094-8", "Emergency department Triage note")
DOCUMENTS = {
    "ksm_pdf": (TRIAGE_NOTE, "application/pdf"),
    "ksm_ekg": (Code("11524-6", "EKG study"), "image/png"),
}
OBSERVATIONS = {
    "ksm_prio": Code("75636-1", "Emergency severity index [ESI]"),
    "ksm_cisnienie_skurczowe": Code("8480-6", "Systolic blood pressure", unit="mm[Hg]"),
    "ksm_cisnienie_rozkurczowe": Code("8462-4", "Diastolic blood pressure", unit="mm[Hg]"),
    "ksm_cisnienie_srednie": Code("8478-0", "Mean blood pressure", unit="mm[Hg]"),
    "ksm_sat": Code("59408-5", "Oxygen saturation in Arterial blood by Pulse oximetry", unit="%"),
    "ksm_hr": Code("8867-4", "Heart rate", unit="/min"),
    "ksm_pr": Code("8889-8", "Heart rate by Pulse oximetry", unit="/min"),
    "ksm_rr": Code("9279-1", "Respiratory rate", unit="/min"),
    "ksm_temp": Code("8310-5", "Body temperature", unit="Cel"),
    "ksm_bol": Code(
        "72514-3", "Pain severity - 0-10 verbal numeric rating [Score] - Reported", unit="{score}"
    ),
    "ksm_avpu": Code("67775-7", "Level of responsiveness"),
    # The nurse's free text has no LOINC code that would not promise a structured list.
    **{name: own_code(name) for name in ("ksm_tlenoterapia", *SAMPLE, "ksm_numerek")},
}
#: For a field whose value is one of a few.
ANSWERS = {
    "ksm_prio": {
        level: Code(level, f"ESI {level}, {priority.colour}", is_loinc=False)
        for level, priority in PRIORITIES.items()
    },
    "ksm_avpu": {
        "A": Code("LA9340-6", "Alert"),
        "V": Code("LA17108-4", "Verbal"),
        "P": Code("LA17107-6", "Painful"),
        "U": Code("LA9343-0", "Unresponsive"),
    },
}


class Facts:
    """A card, read for a standard format. A field that is off reads as an empty one."""

    def __init__(self, card: OutgoingCard) -> None:
        self._fields = card.standard_fields
        self.is_correction = card.version > 1
        self.saved_at = (card.saved_at or datetime.now(UTC)).astimezone(WARSAW)
        triaged = read_time(self["ksm_czas_wyko"], self.saved_at)
        self.triaged_at = triaged.astimezone(WARSAW) if triaged else None
        # From the file's name, which has it even when the field is off.
        self.uuid = card.file_stem.rpartition("_")[2]
        #: Unlike the visit, it tells apart two people who came under one visit's id.
        self.first_card = self["ksm_retriage"] or self.uuid

    def __getitem__(self, name: str) -> str:
        return str(self._fields.get(name, ""))

    def is_on(self, name: str) -> bool:
        return name in self._fields

    def known(self, name: str) -> str:
        """Less what only stands for "unknown", such as a PESEL of zeros, which many would share."""
        return "" if is_placeholder(name, self[name]) else self[name]

    def given_names(self) -> list[str]:
        return [name.strip() for name in self["ksm_pac_imie"].split(",") if name.strip()]
