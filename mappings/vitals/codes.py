"""Which sign an observation's code means: in MDC, MDIL, LOINC, or Mindray's older numbers."""

import re
from collections.abc import Mapping
from typing import NamedTuple

import hl7

from mappings.hl7v2 import part, unescaped
from mappings.text import fold

SYSTOLIC, DIASTOLIC, MEAN = (
    f"ksm_cisnienie_{name}" for name in ("skurczowe", "rozkurczowe", "srednie")
)
ECG = "ksm_ekg"
#: No field of the card: both pressures in one value, and any pressure of an arterial line.
BOTH_PRESSURES, INVASIVE = "both pressures", "invasive"

#: MDC (ISO/IEEE 11073-10101), then LOINC. 0002-5000 and 0002-f0e5 are Philips's own usage.
_CODES = {
    SYSTOLIC: "150301 150021 8480-6 76534-7",
    DIASTOLIC: "150302 150022 8462-4 76535-4",
    MEAN: "150303 150023 8478-0 76536-2",
    "ksm_sat": "150456 59408-5 2708-6 2710-2",
    "ksm_hr": "147842 8867-4",
    "ksm_pr": "149530 149514 149522 149546 0002-f0e5 8889-8 8893-0",
    "ksm_rr": "151562 151578 151570 151594 0002-5000 9279-1",
    "ksm_temp": "150364 150344 188496 150368 150392 188420 188424 188428 188452 "
    "8310-5 8328-7 8329-5 8331-1 8332-9 8333-7",
    ECG: "131330 131074",
    BOTH_PRESSURES: "150020 150300 85354-9 55284-4",
    INVASIVE: "150033 150034 150035 150037 150038 150039 76213-8 76214-6 76215-3",
}
_FIELDS = {code: name for name, codes in _CODES.items() for code in codes.split()}
#: Each number's field, module (OBX-4) and texts. Other makers use these numbers for other things.
_MINDRAY = {
    "101": ("ksm_hr", "2101", "hr|heartrate"),
    "151": ("ksm_rr", "2102", "rr|resp"),
    "160": ("ksm_sat", "2103", "spo2"),
    "161": ("ksm_pr", "2103", "(spo2)?pr|pulse"),
    "170": (SYSTOLIC, "2105", "sys|nibps(ys)?"),
    "171": (DIASTOLIC, "2105", "dia|nibpd(ia)?"),
    "172": (MEAN, "2105", "mean|map|nibpm(ean|ap)?"),
    "173": ("ksm_pr", "2105", "(nibp)?pr"),
    "200": ("ksm_temp", "2104", "t1|temp1?"),
    "201": ("ksm_temp", "2104", "t2|temp2"),
    **dict.fromkeys(("500", "501", "502"), (INVASIVE, "2116", "art(sys|mean|dia)")),
}
_MDIL = re.compile(r"([0-9a-f]{4})-([0-9a-f]{4})", re.IGNORECASE)


class Meaning(NamedTuple):
    #: Empty for an unknown code.
    field: str = ""
    #: Whether a value without a unit is in the card's.
    implies_unit: bool = False


def as_mdc(code: str) -> str:
    """Philips writes an MDC code as its partition and its term, in hexadecimal."""
    found = _MDIL.fullmatch(code)
    return str(int(found[1] + found[2], 16)) if found else code


def code_of(result: hl7.Segment) -> str:
    """With its text and system, since two makers may give one id to different signs."""
    return "^".join(unescaped(result, part(result, 3, n))[:60] for n in (1, 2, 3)).rstrip("^")


def meaning_of(result: hl7.Segment, mapped: Mapping[str, str]) -> Meaning:
    """`mapped` has the administrator's fields, by `code_of`."""
    if name := mapped.get(code_of(result)):
        return Meaning(name, implies_unit=True)
    for component in (1, 4):  # the code, and the same in another system
        code = part(result, 3, component).split(result.separators[4])[0].lower()
        if name := _FIELDS.get(code) or _FIELDS.get(as_mdc(code)):
            return Meaning(name)
    if part(result, 3) in _MINDRAY:
        name, module, texts = _MINDRAY[part(result, 3)]
        if part(result, 4) == module or re.fullmatch(texts, fold(part(result, 3, 2))):
            return Meaning(name, implies_unit=True)
    return Meaning()
