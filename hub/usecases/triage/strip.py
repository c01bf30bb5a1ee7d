"""Draws an ECG trace on the usual paper: 25 mm a second, and 10 mm a millivolt."""

import io
import json
import math
from itertools import groupby
from typing import NamedTuple

from mappings.vitals import Trace

PIXELS_IN_A_MM = 8
SECONDS_IN_A_ROW = 10
MM_A_SECOND = 25
#: In millimetres. It holds the calibration pulse.
MARGIN = 10
#: The PNG's text chunk with its `Geometry`, by which a print knows the picture's true size.
GEOMETRY = "swd-hub strip"

_MICROVOLTS_A_MM = 100
#: In millimetres from the baseline: a row's usual room above and below, and its most either way.
_ABOVE, _BELOW, _FURTHEST = 25, 15, 50
#: How tall the waves are drawn where their voltage is unknown.
_UNSCALED_MM = 15
_FINE, _BOLD, _INK = (252, 224, 224), (238, 160, 160), (20, 20, 20)


class Geometry(NamedTuple):
    """In millimetres."""

    row_height: int
    #: Of the whole trace, without the margins.
    length: int
    is_calibrated: bool

    @property
    def pixels(self) -> tuple[int, int]:
        in_a_row = SECONDS_IN_A_ROW * MM_A_SECOND
        width = MARGIN + min(self.length, in_a_row)
        height = self.row_height * math.ceil(self.length / in_a_row)
        return width * PIXELS_IN_A_MM, height * PIXELS_IN_A_MM


def draw(trace: Trace) -> bytes | None:
    """A PNG, or None if no sample is valid."""
    from PIL import Image, ImageDraw, PngImagePlugin  # a hub without monitors need not carry it

    valid = sorted(sample for sample in trace.samples if sample is not None)
    if not valid:
        return None
    baseline = valid[len(valid) // 2]
    peaks = valid[-1] - baseline, baseline - valid[0]
    in_a_mm = _MICROVOLTS_A_MM if trace.is_calibrated else (max(peaks) or 1) / _UNSCALED_MM
    above, below = (
        min(max(usual, 5 * math.ceil(peak / in_a_mm / 5 - 1e-6)), _FURTHEST)
        for usual, peak in zip((_ABOVE, _BELOW), peaks, strict=True)
    )
    seconds = len(trace.samples) / trace.rate
    geometry = Geometry(above + below, max(1, round(seconds * MM_A_SECOND)), trace.is_calibrated)
    picture = Image.new("RGB", geometry.pixels, "white")
    width, height = (pixels // PIXELS_IN_A_MM for pixels in geometry.pixels)
    pen = ImageDraw.Draw(picture)

    def line(points: list[tuple[float, float]], colour: tuple[int, int, int], size: int) -> None:
        pen.line([(x * PIXELS_IN_A_MM, y * PIXELS_IN_A_MM) for x, y in points], colour, size)

    for step, colour in ((1, _FINE), (5, _BOLD)):
        for x in range(0, width, step):
            line([(x, 0), (x, height)], colour, 1)
        for y in range(0, height, step):
            line([(0, y), (width, y)], colour, 1)
    in_a_row = round(SECONDS_IN_A_ROW * trace.rate)
    for row, start in enumerate(range(0, len(trace.samples), in_a_row)):
        zero = row * geometry.row_height + above
        if trace.is_calibrated:
            top = zero - 1000 / _MICROVOLTS_A_MM
            line([(1, zero), (2, zero), (2, top), (7, top), (7, zero), (9, zero)], _INK, 2)
        numbered = enumerate(trace.samples[start : start + in_a_row])
        for _, run in groupby(numbered, key=lambda pair: pair[1] is None):
            points = [
                (
                    MARGIN + number / trace.rate * MM_A_SECOND,
                    zero - min(max((sample - baseline) / in_a_mm, -below), above),
                )
                for number, sample in run
                if sample is not None
            ]
            line(points, _INK, 2)
    # Pillow's own font has no Polish letters, so the words are chosen to need none.
    gain = "   10 mm/mV" if trace.is_calibrated else ""
    remark = "" if trace.is_calibrated else "amplituda bez skali"
    remark = "zapis przekracza pole" if max(peaks) / in_a_mm > _FURTHEST else remark
    pen.text((12, 8), f"II   25 mm/s{gain}   {seconds:.0f} s\n{remark}", _INK, font_size=22)
    about = PngImagePlugin.PngInfo()
    about.add_text(GEOMETRY, json.dumps(geometry))
    file = io.BytesIO()
    picture.quantize(16).save(file, "PNG", pnginfo=about, dpi=(PIXELS_IN_A_MM * 25.4,) * 2)
    return file.getvalue()
