"""Prepares the ECG strip for print: at its true size if the hub drew it, or else fitted."""

import base64
import io
import json
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from PIL import Image

from hub.usecases.triage import strip

_MOST_PIXELS = 60_000_000
#: 300 dots an inch across the page.
_PRINTED_SIZE = (2130, 2130)
_LARGEST_LOSSLESS = 400_000
#: In millimetres. Ten seconds are wider than the page, so each row is printed as two lines.
_LINE = strip.SECONDS_IN_A_ROW * strip.MM_A_SECOND // 2
_TALLEST = 110

_FULL_SIZE = "Drukuj w rozmiarze 100%: duża kratka ma wtedy 5 mm."
_TRUE_SCALE = f"Odprowadzenie II, 25 mm/s, 10 mm/mV. {_FULL_SIZE}"
_TRUE_SPEED = f"Odprowadzenie II, 25 mm/s. Skala amplitudy nieznana. {_FULL_SIZE}"
_FITTED = "Skala nieznana: obraz dopasowano do strony. Nie mierz go linijką."


class Piece(NamedTuple):
    """In millimetres."""

    picture: io.BytesIO
    width: float
    height: float
    indent: float = 0


class Printed(NamedTuple):
    #: What may be said of its scale.
    caption: str
    pieces: list[Piece]


def prepare(encoded: str, page_width: float) -> Printed | None:
    """None if it is no picture that can be shown. The card is still worth printing."""
    try:
        with Image.open(io.BytesIO(base64.b64decode(encoded)), formats=["PNG", "JPEG"]) as source:
            if source.width * source.height > _MOST_PIXELS:
                return None
            if geometry := _geometry(source):
                caption = _TRUE_SCALE if geometry.is_calibrated else _TRUE_SPEED
                return Printed(caption, list(_lines(source, geometry)))
            if source.mode.startswith("I"):  # 16-bit grey, which a conversion would clip to white
                trace = source.point(lambda level: level / 256).convert("RGBA")
            else:
                trace = source.convert("RGBA")
    except Exception:  # Pillow reports damage with many types
        return None
    return Printed(_FITTED, [_fitted(trace, page_width)])


def _geometry(source: Image.Image) -> strip.Geometry | None:
    """None too if the picture has been resized since it was drawn."""
    with suppress(KeyError, TypeError, ValueError):
        geometry = strip.Geometry(*json.loads(source.info[strip.GEOMETRY]))
        if geometry.pixels == source.size and 20 <= geometry.row_height <= _TALLEST:
            return geometry
    return None


def _lines(source: Image.Image, geometry: strip.Geometry) -> Iterator[Piece]:
    for start in range(0, geometry.length, _LINE):
        row, is_second = divmod(start // _LINE, 2)
        left = (strip.MARGIN + _LINE) * is_second
        right = strip.MARGIN + _LINE * is_second + min(_LINE, geometry.length - start)
        box = (left, row * geometry.row_height, right, (row + 1) * geometry.row_height)
        x0, y0, x1, y1 = (edge * strip.PIXELS_IN_A_MM for edge in box)
        picture = io.BytesIO()
        source.crop((x0, y0, x1, y1)).save(picture, "PNG", compress_level=3)
        yield Piece(picture, right - left, geometry.row_height, strip.MARGIN * is_second)


def _fitted(trace: Image.Image, page_width: float) -> Piece:
    trace.thumbnail(_PRINTED_SIZE)
    flat = Image.new("RGB", trace.size, "white")
    flat.paste(trace, mask=trace)
    picture = io.BytesIO()
    flat.save(picture, "PNG", compress_level=3)
    if picture.tell() > _LARGEST_LOSSLESS:  # a photograph or a scan, not a drawn trace
        picture = io.BytesIO()
        flat.save(picture, "JPEG", quality=85)
    scale = min(page_width / flat.width, _TALLEST / flat.height)
    return Piece(picture, flat.width * scale, flat.height * scale)
