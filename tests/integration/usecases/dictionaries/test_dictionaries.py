import csv
import io
import json
import re

import openpyxl
import pytest

from hub.core import Hub
from hub.core.audit import COMMAND_LINE
from hub.usecases.dictionaries import editing, importing, lookups
from hub.usecases.records import sharing
from mappings.dictionaries.entries import key_of, read_file, searchable
from mappings.dictionaries.kinds import KINDS
from mappings.errors import BadRows, HubError
from tests.support import needs

SITES = [
    ["nazwa", "miejscowość", "szerokość", "długość"],
    ["Łąka; przy szkole", "Oława", "50.9406", "17.2986"],
]
REFERENCE = [
    ("teryt", "TERC_2020-01-01.csv", 4194),
    ("hospitals", "eurostat_hospitals_PL.csv", 466),
    ("icd10", "icd10_pl.json", 8619),
    ("icd9", "icd9_pl.json", 8087),
    ("borders", "powiaty-min.geojson", 380),
    ("borders", "wojewodztwa-min.geojson", 16),
]


def load(hub, kind, data, **options):
    data = data.encode() if isinstance(data, str) else data
    return importing.import_file(hub.core, COMMAND_LINE, KINDS[kind], data, [], **options)


def names(hub, kind, words=""):
    return [entry.cells["name"] for entry in editing.search(hub.core, KINDS[kind], words, 100)]


def read(kind, data):
    return read_file(KINDS[kind], data, [])


def as_excel_sees(cell, numbers):
    return float(cell) if numbers and re.fullmatch(r"\d+(\.\d+)?", cell) else cell


def polish_csv(rows, numbers=True):
    file = io.StringIO()
    cells = ([as_excel_sees(cell, numbers) for cell in row] for row in rows)
    csv.writer(file, delimiter=";").writerows(
        [f"{c:.15g}".replace(".", ",") if isinstance(c, float) else c for c in row] for row in cells
    )
    return file.getvalue().encode("cp1250", errors="replace")


def workbook(rows, numbers=True):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notatki, nie tabela"])
    sheet = book.create_sheet()
    for row in (["Wykaz"], [], *rows):
        sheet.append([as_excel_sees(cell, numbers) for cell in row])
    book.save(file)
    return file.getvalue()


def rows_of(file):
    text = file.read_text(encoding="utf-8-sig")
    if file.suffix == ".json":
        return [["code", "name"], *(list(record.values()) for record in json.loads(text))]
    return [
        row
        for row in csv.reader(io.StringIO(text), delimiter=";" if "TERC" in file.name else ",")
        if row
    ]


def test_the_reference_files_import_as_they_are_and_again_without_doubling(new_hub, database_url):
    hub = new_hub(database_url)

    for kind, name, count in [*REFERENCE, REFERENCE[-1]]:
        assert hub.run("import", kind, needs.reference(f"data/{name}")).stdout == f"{count}\n"

    core = Hub(hub.data, database_url)
    with core.reading() as work:
        assert work.tx.dictionaries.counts()["borders"] == 396
    core.close()


@pytest.mark.parametrize(("kind", "name", "count"), REFERENCE[:4])
@pytest.mark.parametrize("save", [polish_csv, workbook])
def test_the_same_tables_saved_by_polish_excel_read_the_same(kind, name, count, save):
    file = needs.reference(f"data/{name}")
    clean = read(kind, file.read_bytes())
    # ICD-9 codes survive only in a column of text.
    saved = read(kind, save(rows_of(file), numbers=kind != "icd9"))

    assert (len(saved), saved.keys()) == (count, clean.keys())
    for key, cells in clean.items():
        if save is polish_csv:  # Windows-1250 lacks a few letters
            cells = {
                n: text.encode("cp1250", "replace").decode("cp1250") for n, text in cells.items()
            }
        assert saved[key] | {"phone": ""} == cells | {"phone": ""}


def test_one_table_reads_the_same_in_every_format():
    record = dict(zip(*SITES, strict=True))
    point = {"type": "Point", "coordinates": [17.2986, 50.9406]}
    feature = {"type": "Feature", "geometry": point, "properties": dict(list(record.items())[:2])}
    files = [
        polish_csv(SITES),
        workbook(SITES),
        json.dumps([record]).encode("utf-16"),
        json.dumps({"type": "FeatureCollection", "features": [feature]}).encode(),
    ]

    expected = {
        "name": "Łąka; przy szkole",
        "town": "Oława",
        "latitude": "50.9406",
        "longitude": "17.2986",
    }
    assert [list(read("landing-sites", file).values()) for file in files] == [[expected]] * 4


def test_teryts_own_xml_reads_like_its_csv_in_both_of_its_forms():
    row = {"WOJ": "02", "POW": "15", "GMI": "01", "RODZ": "1", "NAZWA": "Oława"}
    expected = read("teryt", polish_csv([list(row), list(row.values())]))

    for cell in ("<{0}>{1}</{0}>", '<col name="{0}">{1}</col>'):
        cells = "".join(cell.format(*pair) for pair in row.items())
        xml = f'<?xml version="1.0"?><teryt><catalog><row>{cells}</row></catalog></teryt>'
        assert read("teryt", xml.encode("utf-8-sig")) == expected
    assert next(iter(expected.values()))["woj"] == "02"


@pytest.mark.parametrize("save", [polish_csv, workbook])
def test_a_code_that_a_spreadsheet_made_a_number_is_refused_and_not_guessed(save):
    with pytest.raises(BadRows, match="unless the column is text"):
        read("icd9", save([["kod", "nazwa"], ["12.10", "Zabieg"]]))


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("icd9", "kod;nazwa\n89;Badanie\n", "not an ICD-9 code"),
        ("icd10", 'kod;nazwa\nI10;"Jeden\nI11;Dwa"\n', "stray quote"),
        ("drugs", "nazwa;moc\nNaCl;0,009\n", "a date or a fraction"),
        ("hospitals", "nazwa;numer\nA;01.mar\n", "a date or a fraction"),
        ("hospitals", "nazwa;telefon\nA;4,8123E+10\n", "rounded"),
        ("hospitals", "nazwa\n#N/D\n", "spreadsheet's error"),
        ("hospitals", "nazwa\nA\nRazem: 1\n", "a total"),
        ("hospitals", '[{"nazwa": "A", "kod": "X1", "id": 7}]', "two values"),
    ],
)
def test_what_would_be_misread_is_refused(kind, text, cause):
    with pytest.raises(BadRows, match=cause):
        read(kind, text.encode())


def test_a_hidden_sheet_is_not_read_and_a_second_visible_table_is_not_dropped():
    def saved(state):
        book, file = openpyxl.load_workbook(io.BytesIO(workbook([["nazwa"], ["A"]]))), io.BytesIO()
        other = book.create_sheet()
        other.append(["nazwa", "miasto"]), other.append(["Przykład", "X"])
        other.sheet_state = state
        book.save(file)
        return file.getvalue()

    assert list(read("hospitals", saved("hidden")).values()) == [{"name": "A"}]
    with pytest.raises(HubError, match="Several sheets"):
        read("hospitals", saved("visible"))


def test_an_import_is_whole_or_nothing_and_names_each_bad_row(hub):
    table = "droga;km;lat;lon\nA4;12+500;51;17\nA4;x;51;17\nA4;14;17;51\nA4;12,5;52;17\nA4;15\n"

    with pytest.raises(BadRows) as refusal:
        load(hub, "roads", table)

    assert [row[:2] for row in refusal.value.rows] == [
        (3, "kilometre"),
        (4, "latitude"),
        (5, ""),
        (6, ""),
    ]
    assert editing.search(hub.core, KINDS["roads"], "", 1) == []


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"kod;nazwa\n",
        b"[]",
        b"[1]",
        b'[{"code": "A0',
        b"{}",
        b"<a>",
        b"<a/>",
        b"%PDF\0\1",
        b"PK\3\4cut",
        b"[" * 10**5,
    ],
    ids=lambda data: repr(data[:12]),
)
def test_a_file_that_is_no_such_table_is_refused_in_words(data):
    with pytest.raises(HubError):
        read("icd10", data)


def test_an_import_updates_by_code_and_can_replace_and_what_is_removed_stays_removed(hub):
    load(hub, "drugs", "kod,nazwa,moc,postać\nL1,Adrenalin,1 mg,żel\n2,Atropina,,\n")
    load(hub, "drugs", "id,nazwa,postać\nL1,Adrenalina,\n2,Amiodaron,\n")
    assert names(hub, "drugs") == ["Adrenalina", "Atropina", "Amiodaron"]
    (updated,) = editing.search(hub.core, KINDS["drugs"], "l1", 9)
    assert updated.cells == {"name": "Adrenalina", "strength": "1 mg", "code": "L1"}
    assert "Ocena medyczna" in names(hub, "reasons")

    load(hub, "reasons", "powód,rodzaj\nPogoda,odrzucenie\n", replace=True)

    assert names(hub, "reasons") == ["Pogoda"]
    assert names(hub, "drugs", "%") == names(hub, "drugs", "A")


OWN = "https://own.invalid/"
PLAIN = f"name,town,records_url\nSzpital,Brzeg,{OWN}\n"
CODED = "name,town,phone,code\nSzpital,Brzeg,1,SZP-BR\n"


def hospitals(hub):
    return [entry.cells for entry in editing.search(hub.core, KINDS["hospitals"], "", 9)]


def address(hub, hospital="Szpital, Brzeg"):
    hub.configure({"sor.rest_url": "https://usual.invalid/"})
    with hub.reading() as work:
        answers = {"outcome": "hospital", "to_hospital": hospital}
        return sharing.destination_of(work, answers).address


@pytest.mark.parametrize("files", [(PLAIN, CODED), (CODED, PLAIN), (PLAIN, CODED, PLAIN, CODED)])
def test_an_entry_imported_with_and_without_its_code_is_one(hub, files):
    for file in files:
        assert load(hub, "hospitals", file) == 1

    assert hospitals(hub) == [
        {"name": "Szpital", "town": "Brzeg", "records_url": OWN, "phone": "1", "code": "SZP-BR"}
    ]
    assert address(hub) == OWN


def test_twins_that_are_stored_already_read_as_one_and_an_import_joins_them(hub):
    plain = {"name": "Szpital", "town": "Brzeg", "records_url": OWN}
    rows = [
        {"key": key_of(KINDS["hospitals"], cells), "cells": cells, **searchable(cells)}
        for cells in (plain, plain | {"code": "SZP-BR"})
    ]
    with hub.writing() as work:
        work.tx.dictionaries.put_all("hospitals", rows)
        assert lookups.behind(work, "hospitals", "Szpital, Brzeg").cells["code"] == "SZP-BR"

    load(hub, "hospitals", CODED)

    assert hospitals(hub) == [plain | {"code": "SZP-BR", "phone": "1"}]


def test_namesakes_are_warned_of_and_no_card_goes_to_a_guessed_address(hub):
    load(hub, "hospitals", PLAIN), load(hub, "hospitals", CODED)
    kind, other, warnings = KINDS["hospitals"], CODED.replace("SZP-BR", "SZP-2"), []

    importing.import_file(hub.core, COMMAND_LINE, kind, other.encode(), warnings)

    assert warnings == ["Forms cannot tell apart the entries that share a name: 'Szpital, Brzeg'."]
    with pytest.raises(HubError, match="Several hospitals"):
        address(hub)
    assert address(hub, "SZP-BR") == OWN
    with pytest.raises(HubError, match="has this entry already"), hub.writing() as work:
        editing.save(work, COMMAND_LINE, kind, None, {"name": "szpital", "town": "Brzeg"})


def test_localities_are_there_from_the_start_and_found_without_polish_letters(hub):
    assert names(hub, "localities", "lodz")[0] == "Łódź"
    assert names(hub, "localities", "bielsko biala")[0] == "Bielsko-Biała"
    with hub.reading() as work:
        assert work.tx.dictionaries.counts()["localities"] == 43_989


def test_an_order_gets_its_turn_while_the_localities_are_unpacked(hub, monkeypatch):
    answers = []

    def between_writes(_):
        if not answers:
            answers.append((hub.order()["status"], importing.is_still_packed(hub.core, kind)))

    kind = KINDS["localities"]
    monkeypatch.setattr(importing, "sleep", between_writes)

    importing.unpack_shipped(hub.core, kind)

    with hub.reading() as work:
        assert work.tx.dictionaries.counts()["localities"] > 40_000
    assert (answers, importing.is_still_packed(hub.core, kind)) == ([("ok", True)], False)
