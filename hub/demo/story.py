"""The demo's plot: a dispatcher orders a helicopter, and a nurse triages whom it brings."""

import itertools
import time
import uuid
from collections.abc import Mapping
from typing import NamedTuple

import requests

from hub.demo.ambulances import run_ambulances
from hub.demo.caller import Caller
from hub.demo.narrator import Narrator
from hub.demo.pilots import Pilots, in_background
from hub.usecases.missions.decisions import COMPLETED_WORDING

_SECONDS_BETWEEN_CALLS = 45


class _Emergency(NamedTuple):
    team: str
    town: str
    latitude: str
    longitude: str
    reason: str
    priority: int


_EMERGENCIES = (
    _Emergency("Ratownik 6", "Myślenice", "49°50'02\"N", "19°56'18\"E", "Wypadek drogowy", 1),
    _Emergency("ratownik3", "Kartuzy", "54,3342", "18,1974", "Ból w klatce piersiowej", 2),
    _Emergency("R7", "Łęczna", "51.3011", "22.8814", "Upadek z wysokości", 2),
)


class Story:
    def __init__(
        self, url: str, tokens: Mapping[str, str], second_token: str, narrator: Narrator
    ) -> None:
        """`second_token` is that of the second hospital's tablets."""
        self._url = url
        self._tokens = tokens
        self._second_token = second_token
        self._narrator = narrator

    def play(self) -> None:
        swd = Caller(self._url, "notification", self._tokens["swd"])
        lotnisko = Caller(self._url, "lotnisko", self._tokens["lotnisko"])
        in_background(Pilots(lotnisko, swd, self._narrator).listen)
        centres = Caller(self._url, "swd", self._tokens["swd"])
        in_background(lambda: run_ambulances(centres, self._narrator))
        for emergency in itertools.cycle(_EMERGENCIES):
            if self._dispatch(swd, emergency):
                self._triage(emergency)
                time.sleep(_SECONDS_BETWEEN_CALLS)
            time.sleep(1)

    def _dispatch(self, swd: Caller, emergency: _Emergency) -> bool:
        """Whether it was flown."""
        ack = swd(
            "SendHEMSRequest",
            teamName=emergency.team,
            requestReason=f"{emergency.reason} (dane fikcyjne)",
            destinationCity=emergency.town,
            destinationLatitude=emergency.latitude,
            destinationLongtitude=emergency.longitude,
            appointedPlaceToLand="Boisko szkolne",
        )
        if ack.status != "ok":
            self._narrator.tell("Dispatcher", ack.additionalDataDescription)
            return False
        call = f"{emergency.reason}, {emergency.town}"
        self._narrator.tell("Dispatcher", f"{call}: sends the order {ack.additionalDataValue}.")
        told = ""
        while True:
            check = swd("CheckRequest", requestNumber=ack.requestNumber)
            if check.status != told:
                told = check.status
                self._narrator.tell(
                    "Dispatcher", f"CheckRequest: {told} ({check.statusDiscription})."
                )
            if (
                check.status not in ("pending", "ok")
                or check.statusDiscription == COMPLETED_WORDING
            ):
                time.sleep(1)  # lets the pilot have the last word
                return bool(check.status == "ok")
            time.sleep(0.3)

    def _triage(self, emergency: _Emergency) -> None:
        card = {
            "topsor_uuid": str(uuid.uuid4()),
            "ksm_prio": emergency.priority,
            "ksm_s": f"{emergency.reason}. Dane fikcyjne.",
            "ksm_a": "Nie podaje",
            "ksm_cisnienie_skurczowe": 95,
            "ksm_cisnienie_rozkurczowe": 60,
            "ksm_hr": 118,
            "ksm_sat": 93,
            "ksm_temp": "36,4",
            "ksm_avpu": "V",
            "ksm_pac_imie": "Pacjent",
            "ksm_pac_nazwisko": "Fikcyjny",
            "ksm_per_imie": "Pielęgniarka",
            "ksm_per_nazwisko": "Fikcyjna",
        }
        self._narrator.tell("Nurse", f"Triages the patient at priority {emergency.priority}.")
        self._send(card, self._tokens["ksm"])
        self._narrator.tell("Nurse", "In the second hospital, triages a patient who walked in.")
        walk_in = {"ksm_prio": 4, "ksm_s": "Skręcenie stawu. Dane fikcyjne.", "ksm_hr": 76}
        self._send({"topsor_uuid": str(uuid.uuid4()), **walk_in}, self._second_token)

    def _send(self, card: Mapping[str, object], token: str) -> None:
        with requests.Session() as session:
            session.trust_env = False
            login = ("nurse", token)
            answer = session.post(f"{self._url}/api/ksm", json=dict(card), auth=login, timeout=30)
        if not answer.ok:
            self._narrator.tell("Nurse", f"The hub refused the card: {answer.text}")
