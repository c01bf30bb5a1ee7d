"""Lays a triage card out on A4, in Polish."""

from collections.abc import Sequence
from datetime import date

from fpdf import ViewerPreferences

from hub.core.printing.paper import GREY, INK, MARGIN, SHADE, WHITE, Paper
from hub.usecases.triage.pdf import ecg
from mappings.card.fields import BY_NAME, PRIORITIES, SAMPLE, Card, is_registered

_TITLE = "Karta segregacji medycznej"
_ABSENT = "—"
_LINE = 4.7
_LONGEST_TEXT = 100_000
_SEXES = {"K": "kobieta", "M": "mężczyzna", "N": "nieznana lub inna"}
_AVPU = {"A": "przytomny", "V": "reaguje na głos", "P": "reaguje na ból", "U": "nie reaguje"}

#: A label, its value, and its share of the page's width.
_Cell = tuple[str, str, float]


def render(card: Card, version: int) -> bytes:
    page = _CardPage(card, version)
    page.add_page()
    page.heading()
    page.priority()
    page.patient()
    page.vital_signs()
    page.sample()
    page.triaged_by()
    page.ecg_strip()  # last, as at its true size it may need a page of its own
    return bytes(page.output())


class _CardPage(Paper):
    def __init__(self, card: Card, version: int) -> None:
        super().__init__(_TITLE)
        self._card = card
        self._version = version
        # Or a viewer shrinks the page to the printer's margins, and the ECG with it.
        self.viewer_preferences = ViewerPreferences(print_scaling="None")

    def header(self) -> None:
        """A loose later page must still say whose it is."""
        if self.page_no() == 1:
            return
        self.style(9, colour=GREY)
        who = self._joined(", ", "ksm_pac_nazwisko", "ksm_pac_imie", "ksm_pac_pesel") or "NN"
        self.put(MARGIN, MARGIN - 4, self.wrap(who, self.epw * 0.6)[0])
        self.put(self.w - MARGIN, MARGIN - 4, f"{_TITLE}, ciąg dalszy", align="right")
        self.line(MARGIN, MARGIN + 1, self.w - MARGIN, MARGIN + 1)
        self.y = MARGIN + 4

    def footer(self) -> None:
        y = self.h - 15
        self.line(MARGIN, y, self.w - MARGIN, y)
        self.style(7, colour=GREY)
        self.put(MARGIN, y + 1.5, f"Karta {self._card['ksm_uuid']}, wersja {self._version}")
        self.put(MARGIN, y + 5, self.wrap(f"Wizyta {self._card['topsor_uuid']}", self.epw)[0])
        self.set_xy(self.w - MARGIN - 20, y + 1.2)
        self.cell(20, 3, f"Strona {self.page_no()} z {{nb}}", align="R")

    def heading(self) -> None:
        self.style(17, bold=True)
        self.put(MARGIN, MARGIN, _TITLE)
        self.style(10, colour=GREY)
        kind = "Retriaż" if "ksm_retriage" in self._card else "Triaż"
        self.put(MARGIN, MARGIN + 8.5, f"{kind}: {_polish_time(self._card['ksm_czas_wyko'])}")
        town = self._joined(" ", "kodpocztowy_jednostki", "miasto_jednostki")
        number = self._card.get("identyfikator_jednostki")
        unit = [
            self._card.get("nazwa_jednostki"),
            self._card.get("nazwa_komorki"),
            ", ".join(filter(None, (self._card.get("adres_jednostki"), town))),
            number and f"Jednostka nr {number}",
        ]
        y = MARGIN
        for position, text in enumerate(filter(None, unit)):
            self.style(8.5, bold=position == 0, colour=INK if position == 0 else GREY)
            for line in self.wrap(" ".join(text.split()), 92):
                self.put(self.w - MARGIN, y, line, align="right")
                y += 3.9
        self.y = max(y, MARGIN + 14) + 3

    def priority(self) -> None:
        level = self._card["ksm_prio"]
        priority = PRIORITIES[level]
        ink = INK if level in ("2", "3") else WHITE
        top = self.y
        self.set_fill_color(*priority.rgb)
        self.rect(MARGIN, top, self.epw, 21, "F", round_corners=True, corner_radius=2)
        self.style(36, bold=True, colour=ink)
        self.put(MARGIN + 12, top + 3.8, level, align="centre")
        self.style(15, bold=True, colour=ink)
        self.put(MARGIN + 24, top + 4, f"Priorytet ESI {level}: {priority.colour}")
        self.style(10.5, colour=ink)
        wait = f"do {priority.minutes} minut" if priority.minutes else "natychmiast"
        self.put(MARGIN + 24, top + 12.3, f"Pierwszy kontakt z lekarzem: {wait}")
        if ticket := self._card.get("ksm_numerek"):
            self.style(8, colour=ink)
            self.put(self.w - MARGIN - 6, top + 4, "Numerek", align="right")
            self.style(19, bold=True, colour=ink)
            self.put(self.w - MARGIN - 6, top + 9, self.wrap(ticket, 66)[0], align="right")
        self.y = top + 23

    def patient(self) -> None:
        self._section("Pacjent" if is_registered(self._card) else "Pacjent (przed rejestracją)")
        self._cells(
            [
                self._cell("ksm_pac_nazwisko", 0.5),
                self._cell("ksm_pac_imie", 0.3),
                ("Płeć", _SEXES.get(self._card.get("ksm_pac_plec", ""), ""), 0.2),
            ]
        )
        self._cells(
            [
                self._cell("ksm_pac_pesel", 0.2),
                ("Data urodzenia", self._birth_and_age(), 0.3),
                self._cell("ksm_nr_ksiegi_gl", 0.3),
                self._cell("ksm_nr_ksiegi_od", 0.2),
            ]
        )

    def vital_signs(self) -> None:
        self._section("Parametry życiowe")
        pressures = [self._card.get(f"ksm_cisnienie_{p}") for p in ("skurczowe", "rozkurczowe")]
        pressure = "/".join(p or _ABSENT for p in pressures) + " mmHg" if any(pressures) else ""
        measured = ("ksm_cisnienie_srednie", "ksm_hr", "ksm_pr", "ksm_rr")
        self._cells(
            [("Ciśnienie tętnicze", pressure, 0.2), *(self._cell(n, 0.2) for n in measured)]
        )
        pain, avpu = self._card.get("ksm_bol"), self._card.get("ksm_avpu")
        self._cells(
            [
                self._cell("ksm_sat", 0.2),
                self._cell("ksm_temp", 0.2),
                ("Poziom bólu", "nie do oceny" if pain == "-1" else f"{pain}/10" * bool(pain), 0.2),
                ("Świadomość (AVPU)", f"{avpu}: {_AVPU[avpu]}" if avpu else "", 0.2),
                self._cell("ksm_tlenoterapia", 0.2),
            ]
        )

    def sample(self) -> None:
        self._section("Wywiad SAMPLE")
        for name in SAMPLE:
            self._flowing_row(name[-1].upper(), BY_NAME[name].label, self._card.get(name, _ABSENT))

    def ecg_strip(self) -> None:
        if "ksm_ekg" not in self._card:
            return
        strip = ecg.prepare(self._card["ksm_ekg"], self.epw)
        if strip is None:
            self._section("EKG")
            self._cells([("Zapis", "Dołączonego pliku nie można wyświetlić jako obrazu.", 1)])
            return
        # Ten seconds are read at one glance, so their two lines stay on one page.
        self._section("EKG", needs=sum(piece.height + 1.5 for piece in strip.pieces[:2]))
        self.style(8)
        self.put(self.w - MARGIN - 2, self.y - 4.3, strip.caption, align="right")
        for piece in strip.pieces:
            self.make_room(piece.height + 1.5)
            self.image(
                piece.picture, MARGIN + piece.indent, self.y + 1.5, piece.width, piece.height
            )
            self.y += piece.height + 1.5

    def triaged_by(self) -> None:
        self._section("Osoba wykonująca triaż", needs=26)
        name = self._joined(" ", "ksm_per_tytul", "ksm_per_imie", "ksm_per_nazwisko")
        self._cells([("Imię i nazwisko", name, 0.6), self._cell("ksm_per_nr", 0.4)])
        self._cells([self._cell("ksm_per_specjalizacja", 0.6), ("Podpis", " ", 0.4)])
        if base := self._card.get("ksm_retriage"):
            self._cells([("Pierwsza karta tej wizyty", base, 1)])

    def _section(self, title: str, needs: float = 14) -> None:
        self.y += 2.5
        self.make_room(6.5 + needs)
        self.set_fill_color(*SHADE)
        self.rect(MARGIN, self.y, self.epw, 6, "F")
        self.style(9.5, bold=True)
        self.put(MARGIN + 2, self.y + 1.2, title)
        self.y += 6

    def _cell(self, name: str, share: float) -> _Cell:
        field, value = BY_NAME[name], self._card.get(name, "")
        if value and field.unit:
            gap = "" if field.unit in ("%", "/min") else " "
            value = value.replace(".", ",") + gap + field.unit
        return field.label, value, share

    def _cells(self, cells: Sequence[_Cell]) -> None:
        self.style(10.5, bold=True)
        columns = [
            self.wrap(" ".join((value or _ABSENT).split()), self.epw * share - 3)
            for _, value, share in cells
        ]
        height = 6.3 + _LINE * max(map(len, columns))
        self.make_room(height)
        x = MARGIN + 2
        for (label, value, share), lines in zip(cells, columns, strict=True):
            self.style(7.5, colour=GREY)
            self.put(x, self.y + 1.5, label)
            self.style(10.5, bold=bool(value), colour=INK if value else GREY)
            for number, line in enumerate(lines):
                self.put(x, self.y + 5.2 + _LINE * number, line)
            x += self.epw * share
        self._rule_under(height)

    def _flowing_row(self, letter: str, label: str, text: str) -> None:
        if len(text) > _LONGEST_TEXT:
            text = f"{text[:_LONGEST_TEXT]}\n[Dalszy ciąg jest w zapisie elektronicznym karty.]"
        self.style(10)
        lines = self.wrap(text, self.epw - 50)
        self.make_room(3 + _LINE * min(2, len(lines)))
        self.y += 1.7
        self._row_label(letter, label)
        for line in lines:
            if self.make_room(_LINE):
                self._row_label(letter, f"{label} (cd.)")
            self.put(MARGIN + 48, self.y, line)
            self.y += _LINE
        self._rule_under(0.8)

    def _row_label(self, letter: str, label: str) -> None:
        self.style(10, bold=True)
        self.put(MARGIN + 2, self.y, letter)
        self.style(8, colour=GREY)
        self.put(MARGIN + 7, self.y + 0.6, label)
        self.style(10)

    def _rule_under(self, height: float) -> None:
        self.y += height
        self.line(MARGIN, self.y, self.w - MARGIN, self.y)

    def _joined(self, separator: str, *names: str) -> str:
        return separator.join(self._card[name] for name in names if name in self._card)

    def _birth_and_age(self) -> str:
        if "ksm_pac_data_ur" not in self._card:
            return ""
        born = date.fromisoformat(self._card["ksm_pac_data_ur"])
        age = _age(born, date.fromisoformat(self._card["ksm_czas_wyko"][:10]))
        return f"{born:%d.%m.%Y}" + (f" ({age})" if age else "")


def _polish_time(text: str) -> str:
    day, time = text.split()
    return f"{date.fromisoformat(day):%d.%m.%Y}, godz. {time}"


def _age(born: date, today: date) -> str:
    months = (today.year - born.year) * 12 + today.month - born.month - (today.day < born.day)
    if born > today:
        return ""
    if months < 1:
        days = (today - born).days
        return "1 dzień" if days == 1 else f"{days} dni"
    if months < 24:
        return f"{months} mies."
    years = months // 12
    return f"{years} {'lata' if years % 10 in (2, 3, 4) and years % 100 // 10 != 1 else 'lat'}"
