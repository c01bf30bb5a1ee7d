"""Tells the demo's story in the terminal."""

from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

from rich.console import Console
from rich.text import Text

from mappings.text import printable
from mappings.times import WARSAW

_COLOURS = {"Dispatcher": "cyan", "Pilot": "green", "Doctor": "magenta", "Hospital": "yellow"}
_ORDER = """\
curl -s {url}/ws/notification -H 'Content-Type: text/xml' -d '
<S:Envelope xmlns:S="http://schemas.xmlsoap.org/soap/envelope/"><S:Body>
  <n:SendHEMSRequest xmlns:n="http://notification/">
    <token>{token}</token>
    <teamName>Ratownik 12</teamName>
    <destinationLatitude>52,2297</destinationLatitude>
    <destinationLongtitude>21,0122</destinationLongtitude>
  </n:SendHEMSRequest>
</S:Body></S:Envelope>'"""


class Narrator:
    def __init__(self) -> None:
        self._console = Console(highlight=False, soft_wrap=True, markup=False, emoji=False)

    def introduce(
        self,
        url: str,
        data: Path,
        tokens: Mapping[str, str],
        mllp_port: int,
        *,
        still: bool,
        is_temporary: bool,
    ) -> None:
        data = data.absolute()
        fate = " (removed on exit)" if is_temporary else ""
        pilots = "Nobody answers an order: you play the pilot." if still else "A pilot will fly it."
        self._console.print(f"swd-hub demo is running on {url}", style="bold")
        self._console.print(
            "Every person, patient and flight in it is invented. Ctrl-C stops it.\n\n"
            f"  Console          {url}/login\n"
            f"  Contract         {url}/ws/notification?wsdl\n"
            f"  Monitors, ADT    mllp://127.0.0.1:{mllp_port}\n"
            f"  Data folder      {data}{fate}\n"
            f"  Tokens           {data / 'demo.json'}\n"
            f"  Delivered files  {data / 'hospital'}\n\n"
            f"Order a helicopter from another terminal. {pilots}\n"
        )
        self._console.print(_ORDER.format(url=url, token=tokens["swd"]) + "\n", style="dim")

    def tell(self, who: str, what: str) -> None:
        self._console.print(
            Text.assemble(
                (f"{datetime.now(WARSAW):%H:%M:%S}  ", "dim"),
                (f"{who:<12}", _COLOURS.get(who, "blue")),
                " ".join(printable(what).split()),
            )
        )

    def fall_silent(self) -> None:
        self._console.quiet = True
