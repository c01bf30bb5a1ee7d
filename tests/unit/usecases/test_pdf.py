import base64
import io
import re
import subprocess
from datetime import UTC, datetime
from itertools import groupby, pairwise

import pytest
from PIL import Image, PngImagePlugin

from hub.usecases.triage import pdf, strip
from mappings.card.values import read_values
from mappings.vitals import Trace
from tests.support import needs
from tests.support.cards import FULL_CARD, ecg_strip, huge_ecg, pages_of, text_of


def printed(**changes):
    typed = {name: str(value) for name, value in (FULL_CARD | changes).items()}
    card, problems = read_values(typed, datetime.now(UTC))
    assert not problems
    return pdf.render(card, 3)


def test_a_full_card_with_its_ecg_is_one_a4_page():
    (page,) = pages_of(printed(ksm_ekg=ecg_strip()))

    assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
    assert len(page.images) == 1
    text = page.extract_text()
    for expected in (
        "Fikcyjny-Żółć",
        "08.07.2002 (22 lata)",
        "85/50 mmHg",
        "36,65 °C",
        "nie do oceny",
        "RR <90 & HR>120",
        "mgr piel. Pielęgniarka Fikcyjna",
        "wersja 3",
    ):
        assert expected in text


@pytest.mark.parametrize(
    ("priority", "colour", "wait"),
    [
        (1, "czerwony", "natychmiast"),
        (2, "pomarańczowy", "do 10 minut"),
        (3, "żółty", "do 60 minut"),
        (4, "zielony", "do 120 minut"),
        (5, "niebieski", "do 240 minut"),
    ],
)
def test_the_priority_is_given_with_its_colour_and_waiting_time(priority, colour, wait):
    text = text_of(printed(ksm_prio=priority))

    assert f"ESI {priority}: {colour}" in text
    assert wait in text


def test_long_text_flows_onto_pages_that_each_name_the_patient():
    words = [f"słowo{number}" for number in range(3000)]

    document = printed(ksm_p=" ".join(words))

    assert [word for word in text_of(document).split() if word.startswith("słowo")] == words
    assert len(pages_of(document)) > 3
    assert all("Fikcyjny-Żółć" in page.extract_text() for page in pages_of(document))


def test_no_typed_character_is_taken_for_markup_or_dropped():
    text = text_of(printed(ksm_s="**a** <b>c</b> {nb} Коваль 头"))

    assert "**a** <b>c</b> {nb} Коваль [U+5934]" in text


def test_a_damaged_ecg_does_not_stop_the_card():
    assert "nie można wyświetlić" in text_of(printed(ksm_ekg=ecg_strip()[:400]))


def test_a_huge_ecg_is_scaled_down_for_print():
    assert len(printed(ksm_ekg=huge_ecg())) < 2_000_000


def drawn(seconds, height=1000, **about):
    """Each second has a pulse that is 0.2 s wide."""
    samples = ([0] * 200 + [height] * 100 + [0] * 200) * seconds
    return base64.b64encode(strip.draw(Trace(samples, 500, datetime.now(UTC), **about))).decode()


def levels_on_paper(document):
    """The trace's level stretches in the rendered pages, as (y, x, width) in millimetres."""
    program = needs.program("pdftoppm", "poppler-utils")
    levels = []
    for number, page in enumerate(pages_of(document), 1):
        if page.images:
            command = [program, "-r", "254", "-png", "-f", str(number), "-l", str(number), "-"]
            paper = Image.open(io.BytesIO(subprocess.check_output(command, input=document)))
            ink = paper.convert("L").point(lambda level: level < 90).tobytes()
            for y in range(paper.height):
                row = ink[y * paper.width : (y + 1) * paper.width]
                found = re.finditer(rb"\x01{45,}", row)
                levels += [(297 * number + y / 10, m.start() / 10, len(m[0]) / 10) for m in found]
    return levels


@pytest.mark.parametrize(("seconds", "millivolts"), [(10, 1), (12, 3)])
def test_the_ecg_measures_25_mm_a_second_and_10_mm_a_millivolt_on_paper(seconds, millivolts):
    document = printed(ksm_ekg=drawn(seconds, millivolts * 1000))

    levels = [level for level in levels_on_paper(document) if level[1] > 24 and level[2] < 21]
    lines = [list(line) for _, line in groupby(levels, key=lambda level: level[0])]
    tops = [line for line in lines if len(line) > 1 and all(4.8 < w < 5.5 for _, _, w in line)]
    tops = [b for a, b in pairwise([[(0,)], *tops]) if b[0][0] - a[0][0] > 1]  # a line is thick
    assert sum(map(len, tops)) == seconds
    for line in tops:
        gaps = [b[1] - a[1] for a, b in pairwise(line)]
        assert gaps == pytest.approx([25] * len(gaps), abs=0.15)
        baseline = next(y for y, _, width in levels if y > line[0][0] and width > 19)
        assert baseline - line[0][0] == pytest.approx(10 * millivolts, abs=0.15)
    assert "25 mm/s, 10 mm/mV" in text_of(document)


def test_an_unknown_amplitude_is_said_to_be_unknown():
    text = text_of(printed(ksm_ekg=drawn(2, is_calibrated=False)))

    assert "25 mm/s. Skala amplitudy nieznana" in text
    assert "mm/mV" not in text


def test_no_scale_is_claimed_for_anothers_picture_or_a_resized_one():
    ours, about, file = base64.b64decode(drawn(2)), PngImagePlugin.PngInfo(), io.BytesIO()
    with Image.open(io.BytesIO(ours)) as picture:
        about.add_text(strip.GEOMETRY, picture.info[strip.GEOMETRY])
        picture.resize((300, 200)).save(file, "PNG", pnginfo=about)

    for encoded in (ecg_strip(), base64.b64encode(file.getvalue()).decode()):
        text = text_of(printed(ksm_ekg=encoded))
        assert "Skala nieznana" in text
        assert "mm/" not in text
