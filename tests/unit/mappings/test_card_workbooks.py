import io
from datetime import UTC, date, datetime, time

import openpyxl
import pytest

from mappings.card.files import read_card_file
from mappings.card.values import read_values
from mappings.errors import Unreadable

NOW = datetime(2025, 6, 16, 10, tzinfo=UTC)
HEADER = ["topsor_uuid", "ksm_prio"]


def workbook(hidden=(), **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def read(name, cell):
    """What is stored of one cell, its problem, and the warnings."""
    (card,) = read_card_file(workbook(Karty=[[*HEADER, name], ["w1", 2, cell]]))
    values, problems = read_values(card.values, NOW)
    return values.get(name), (problems | card.problems).get(name), " ".join(card.warnings)


@pytest.mark.parametrize(
    ("name", "cell", "stored"),
    [
        ("ksm_pac_pesel", 44051401359, "44051401359"),
        ("ksm_pac_pesel", "02270803631", "02270803631"),
        ("ksm_pac_data_ur", date(2002, 7, 8), "2002-07-08"),
        ("ksm_czas_wyko", datetime.fromisoformat("2025-06-16 11:58:02.999"), "2025-06-16 11:58:03"),
        ("ksm_temp", 36.6, "36.6"),
        ("ksm_temp", "36,6", "36.6"),
        ("ksm_hr", 110.00000000000001, "110"),
        ("ksm_sat", 0.93, "93"),
        ("ksm_bol", 0, "0"),
        ("ksm_nr_ksiegi_gl", 123456789012345, "123456789012345"),
        ("ksm_s", 'Ból, "ostry";\n  Ślad', 'Ból, "ostry";\n  Ślad'),
        ("ksm_a", None, None),
    ],
)
def test_a_cell_is_read_as_it_was_typed(name, cell, stored):
    assert read(name, cell) == (stored, None, "")


@pytest.mark.parametrize(
    ("name", "cell", "stored", "warning"),
    [
        ("ksm_pac_pesel", 2270803631, "02270803631", "leading zero was put back"),
        ("ksm_pac_pesel", 210100004, "00210100004", "leading zero was put back"),
        ("ksm_numerek", 7, "7", "without any leading zeros"),
        ("ksm_l", time(7, 30), "07:30", "was a date or a time"),
        ("ksm_m", date(2025, 2, 1), "2025-02-01", "was a date or a time"),
        ("ksm_bp", "120/80", None, "no field 'ksm_bp'"),
    ],
)
def test_what_the_spreadsheet_may_have_changed_is_warned_of(name, cell, stored, warning):
    value, problem, warnings = read(name, cell)

    assert (value, problem, warning in warnings) == (stored, None, True)


@pytest.mark.parametrize(
    ("name", "cell", "problem"),
    [
        ("ksm_pac_pesel", 2270803632, "must be 11 digits"),
        ("ksm_pac_pesel", "2270803631", "lost its leading zero"),
        ("ksm_pac_pesel", 2070803628, "lost its leading zero"),  # it would mean 1902
        ("ksm_nr_ksiegi_gl", 9007199254740993, "rounded by a spreadsheet"),
        ("ksm_sat", 1, "also stores 100%"),
        ("ksm_temp", date(2025, 6, 30), "not a number"),
        ("ksm_czas_wyko", time(11, 58), "not a date and time"),
        ("ksm_czas_wyko", date(2025, 6, 16), "not a date and time"),
        ("ksm_a", "#N/A", "formula that failed"),
        ("ksm_a", "=A2", "never calculated"),
    ],
)
def test_a_cell_that_cannot_be_trusted_is_named(name, cell, problem):
    value, found, _ = read(name, cell)

    assert (value, problem in found) == (None, True)


def test_every_visible_table_is_read_and_the_other_sheets_are_named():
    file = workbook(
        Opis=[["ksm_prio", "Priorytet"], ["ksm_temp", "Temperatura"]],
        Maj=[["Triaż"], [], [None, *HEADER], [None, "w1", 2], [], [None, *HEADER], [" ", ""]],
        Czerwiec=[["KSM prio", "topsor_uuid"], [3, "w2"], [None, None], ["", " "]],
        Stare=[HEADER, ["w3", 1]],
        hidden=["Stare"],
    )

    may, june = read_card_file(file)

    assert (may.place, may.values) == ("sheet 'Maj', row 4", {"topsor_uuid": "w1", "ksm_prio": "2"})
    assert june.values == {"topsor_uuid": "w2", "ksm_prio": "3"}
    assert may.warnings == [
        "The sheet 'Opis' has no header of a card's fields, so it was not read.",
        "The sheet 'Stare' is hidden, so it was not read.",
    ]


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (workbook(Karty=[HEADER, ["w1", 2]])[:-200], "Is it whole"),
        (b"\xd0\xcf\x11\xe0", "Is it whole"),
        (workbook(), "No header row"),
        (workbook(Karty=[HEADER, ["w1", 2]], hidden=["Karty"]), "'Karty' is hidden"),
        (workbook(Karty=[HEADER]), "no rows"),
        (workbook(Karty=[[*HEADER, "KSM_PRIO"], ["w1", 2, 3]]), "given twice"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_workbook_is_refused_by_its_cause(file, cause):
    with pytest.raises(Unreadable, match=cause):
        list(read_card_file(file))


def test_a_row_of_totals_is_no_card():
    for file in (workbook(Karty=[HEADER, ["Razem:", 5]]), b"topsor_uuid,ksm_prio\nSUMA,5"):
        (card,) = read_card_file(file)

        assert "row of totals" in card.problems["topsor_uuid"]
