"""Invented cards."""

import base64
import io
import math
import random

from PIL import Image, ImageDraw
from pypdf import PdfReader

from mappings.card.fields import FIELDS

UUID = "5b1f0c1e-7a52-4c0e-9d3a-2f6a8e4b7c10"
FULL_CARD = {
    "topsor_uuid": "wizyta-1",
    "ksm_uuid": UUID,
    "ksm_s": 'Ból "jak ściskanie", duszność;\nRR <90 & HR>120',
    "ksm_a": "Żądło osy, penicylina",
    "ksm_m": "Bisoprolol 5 mg",
    "ksm_p": "Nadciśnienie",
    "ksm_l": "Śniadanie o 7:30",
    "ksm_e": "Zasłabł na schodach",
    "ksm_cisnienie_skurczowe": 85,
    "ksm_cisnienie_rozkurczowe": 50,
    "ksm_cisnienie_srednie": 62,
    "ksm_sat": 91,
    "ksm_hr": 128,
    "ksm_pr": 124,
    "ksm_rr": 26,
    "ksm_temp": 36.65,
    "ksm_prio": 2,
    "ksm_tlenoterapia": "Wąsy",
    "ksm_bol": "-1",
    "ksm_avpu": "V",
    "ksm_czas_wyko": "2025-06-16 11:58:03",
    "ksm_pac_plec": "M",
    "ksm_pac_imie": "Łukasz, Józef",
    "ksm_pac_nazwisko": "Fikcyjny-Żółć",
    "ksm_pac_pesel": "02270803631",
    "ksm_pac_data_ur": "2002-07-08",
    "ksm_nr_ksiegi_gl": 9007199254740993,
    "ksm_nr_ksiegi_od": 77,
    "ksm_per_imie": "Pielęgniarka",
    "ksm_per_nazwisko": "Fikcyjna",
    "ksm_per_tytul": "mgr piel.",
    "ksm_per_specjalizacja": "ratunkowa,anestezjologiczna",
    "ksm_per_nr": "0012345P",
    "ksm_numerek": "R007",
    "nazwa_jednostki": "Szpital Fikcyjny",
    "identyfikator_jednostki": "17",
    "adres_jednostki": "ul. Przykładowa 1",
    "nazwa_komorki": "SOR",
    "miasto_jednostki": "Łódź",
    "kodpocztowy_jednostki": "00-000",
}
#: Spares a test that is not about the PDF the time of printing one.
OWN_PDF = base64.b64encode(b"%PDF-1.4 the sender's own").decode()


def _encoded(picture):
    file = io.BytesIO()
    picture.save(file, "PNG", compress_level=1)
    return base64.b64encode(file.getvalue()).decode()


def ecg_strip():
    picture = Image.new("RGBA", (1500, 240), (0, 0, 0, 0))
    pen = ImageDraw.Draw(picture)
    for step in range(0, 1500, 30):
        pen.line([(step, 0), (step, 240)], "pink")
        pen.line([(0, step), (1500, step)], "pink")
    pen.line([(x, 160 - 110 * math.sin(x / 30) ** 400) for x in range(1500)], "black", 2)
    return _encoded(picture)


def huge_ecg():
    """Noise does not compress, so this PNG is over 5 MB."""
    return _encoded(Image.frombytes("RGB", (2400, 730), random.Random(1).randbytes(2400 * 730 * 3)))


def pages_of(pdf):
    content = base64.b64decode(pdf) if isinstance(pdf, str) else pdf
    return PdfReader(io.BytesIO(content)).pages


def text_of(pdf):
    return "\n".join(page.extract_text() for page in pages_of(pdf))


def as_text(card):
    """Every field as an XML file would hold it, whichever format and peer it came through."""
    texts = {name: "" if value in (None, {}, []) else str(value) for name, value in card.items()}
    return texts | {"ksm_czas_wyko": texts["ksm_czas_wyko"].replace("T", " ")}


def whole_card(**attachments):
    """`FULL_CARD` as it is exported: all 43 fields, in order."""
    card = FULL_CARD | {"ksm_pdf": OWN_PDF} | attachments
    return {field.name: card.get(field.name, "") for field in FIELDS}
