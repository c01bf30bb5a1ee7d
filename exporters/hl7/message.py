"""Writes a card as an ORU^R01 message."""

import hashlib
import unicodedata
from collections.abc import Iterator, Mapping
from datetime import datetime

from exporters import coding
from exporters.coding import Code, Facts
from exporters.hl7 import settings
from exporters.protocol import OutgoingCard
from mappings.card.fields import BY_NAME, PESEL, Kind

_HUB, _OWN_CODES = "swd-hub", "99KSM"
_ESCAPES = str.maketrans(
    {chr(number): f"\\X{number:02X}\\" for number in (*range(32), 127)}
    | {"|": "\\F\\", "^": "\\S\\", "~": "\\R\\", "\\": "\\E\\", "&": "\\T\\"}
)
#: HL7's way of saying "delete what you have".
_NULL = '""'
_SEXES = {"K": "F", "M": "M", "N": "U"}
#: These have no field of their own in an ORU^R01.
_WITHOUT_A_PLACE = (
    "ksm_retriage",
    "ksm_nr_ksiegi_gl",
    "ksm_nr_ksiegi_od",
    "ksm_per_specjalizacja",
)
_RESULTS = coding.OBSERVATIONS | {name: coding.own_code(name) for name in _WITHOUT_A_PLACE}


def control_id(card: OutgoingCard) -> str:
    """The same on every attempt. MSH-10 has room for 20 characters."""
    return hashlib.sha256(card.idempotency_key.encode()).hexdigest()[:20]


def oru_r01(card: OutgoingCard, config: Mapping[str, str]) -> str:
    facts = Facts(card)
    modes = settings.ACK_MODES[config[settings.ACK.name]]
    segments = [
        _header(config, "ORU^R01^ORU_R01", control_id(card), facts.saved_at, modes),
        _patient(facts),
        _visit(facts),
        *_order(facts),
        *_results(facts),
    ]
    return "".join(segments)


def commit_accept(config: Mapping[str, str], ours: str, theirs: str, now: datetime) -> str:
    """For an application's acknowledgement that asks to be acknowledged itself."""
    header = _header(config, "ACK^R01^ACK", f"A{ours[1:]}", now, ("NE", "NE"))
    return header + _segment("MSA", {1: "CA", 2: _text(theirs)})


def lacking(text: str, charset: str) -> list[str]:
    characters = set(unicodedata.normalize("NFC", text))
    return sorted(each for each in characters if not each.encode(charset, "ignore"))


def encoded(message: str, charset: str) -> bytes:
    """A character that the set lacks becomes its number, such as [U+2265]."""
    numbers = {ord(each): f"[U+{ord(each):04X}]" for each in lacking(message, charset)}
    return unicodedata.normalize("NFC", message).translate(numbers).encode(charset)


def _header(
    config: Mapping[str, str], kind: str, control: str, at: datetime, modes: tuple[str, str]
) -> str:
    fields = {
        2: "^~\\&",
        3: _HUB,
        4: config[settings.SENDER.name],
        5: config[settings.APPLICATION.name],
        6: config[settings.FACILITY.name],
        7: _time(at),
        9: kind,
        10: control,
        11: "P",
        12: "2.5",
        15: modes[0],
        16: modes[1],
        17: "POL",
        18: settings.CHARSETS[config[settings.CHARSET.name]],
    }
    # MSH-1 is the first bar itself.
    return _segment("MSH", {number - 1: value for number, value in fields.items()})


def _patient(facts: Facts) -> str:
    identifiers = [f"{facts.first_card}^^^{_HUB}^PI"]
    if pesel := facts.known(PESEL):
        identifiers.insert(0, f"{pesel}^^^PESEL&{coding.PESEL_OID}&ISO^NNPOL")
    first, *further = facts.given_names() or [""]
    name = _parts(facts["ksm_pac_nazwisko"], first, " ".join(further))
    fields = {
        1: "1",
        3: "~".join(identifiers),
        5: name or "^^^^^^U",  # required, so it says "unspecified"
        7: facts.known("ksm_pac_data_ur").replace("-", ""),
        8: _SEXES.get(facts["ksm_pac_plec"], ""),
    }
    return _segment("PID", fields)


def _visit(facts: Facts) -> str:
    visit = facts["topsor_uuid"]
    fields = {
        1: "1",
        2: "E",
        3: _text(facts["nazwa_komorki"]),
        19: visit and _parts(visit, "", "", "TOPSOR", "VN"),
    }
    return _segment("PV1", fields)


def _order(facts: Facts) -> Iterator[str]:
    number = f"{facts.uuid}^{_HUB}"
    hospital = _parts(facts["nazwa_jednostki"], *[""] * 8, facts["identyfikator_jednostki"])
    address = _parts(
        facts["adres_jednostki"], "", facts["miasto_jednostki"], "", facts["kodpocztowy_jednostki"]
    )
    yield _segment("ORC", {1: "RE", 3: number, 21: hospital, 22: address})
    request = {
        1: "1",
        3: number,
        4: _coded(coding.TRIAGE_NOTE),
        7: _time(facts.triaged_at),
        22: _time(facts.saved_at),
        25: _status(facts),
    }
    yield _segment("OBR", request)


def _results(facts: Facts) -> Iterator[str]:
    nurse = _parts(
        facts["ksm_per_nr"],
        facts["ksm_per_nazwisko"],
        facts["ksm_per_imie"],
        "",
        "",
        facts["ksm_per_tytul"],
    )
    codes = _RESULTS | {name: code for name, (code, _) in coding.DOCUMENTS.items()}
    # A correction lists the empty fields too, as an earlier version may have had any of them.
    names = [n for n in codes if facts[n] or (facts.is_correction and facts.is_on(n))]
    for place, name in enumerate(names, 1):
        kind, value = _value(name, facts[name])
        unit = codes[name].unit if kind == "NM" else ""
        fields = {
            1: str(place),
            2: kind,
            3: _coded(codes[name]),
            5: value if facts[name] else _NULL,
            6: unit and _parts(unit, unit, "UCUM"),
            11: _status(facts) if facts[name] else "D",
            14: _time(facts.triaged_at),
            16: nurse,
        }
        yield _segment("OBX", fields)


def _value(name: str, value: str) -> tuple[str, str]:
    """Its type, and itself."""
    if name in coding.DOCUMENTS:
        kind, subtype = coding.DOCUMENTS[name][1].split("/")
        return "ED", f"^{'IM' if kind == 'image' else 'AP'}^{subtype.upper()}^Base64^{value}"
    if name in coding.ANSWERS:
        return "CE", value and _coded(coding.ANSWERS[name][value])
    if (name, value) == ("ksm_bol", "-1"):  # as a number it would be charted as no pain
        return "ST", coding.PAIN_NOT_ASSESSED
    if _RESULTS[name].unit:
        return "NM", value
    if BY_NAME[name].kind is Kind.TEXT:
        return "FT", "\\.br\\".join(map(_text, value.splitlines()))
    return "ST", _text(value)


def _status(facts: Facts) -> str:
    return "C" if facts.is_correction else "F"


def _coded(code: Code) -> str:
    return _parts(code.code, code.text, "LN" if code.is_loinc else _OWN_CODES)


def _time(moment: datetime | None) -> str:
    return f"{moment:%Y%m%d%H%M%S%z}" if moment else ""


def _text(text: str) -> str:
    return "\\X22\\" * 2 if text == _NULL else text.translate(_ESCAPES)


def _parts(*texts: str) -> str:
    return "^".join(map(_text, texts)).rstrip("^")


def _segment(name: str, fields: Mapping[int, str]) -> str:
    values = (fields.get(number, "") for number in range(1, max(fields) + 1))
    return "|".join([name, *values]).rstrip("|") + "\r"
