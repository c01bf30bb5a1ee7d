"""Plays the invented country's dispatch centres, and gives one coordinator something to decide."""

import base64
import io
import math
import time
import wave
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from itertools import count

from hub.demo import country
from hub.demo.caller import Caller
from hub.demo.country import Call, Country, Message
from hub.demo.narrator import Narrator
from mappings.ambulances import AmbulanceStatus as Status
from mappings.times import time_int

#: Where the demo's coordinators work.
HOME = "12"

_AMBULANCES = 160
_SECONDS_A_ROUND = 10
_ROUND_OF_THE_REFUSAL, _ROUND_OF_THE_CRASH = 6, 18


def run_ambulances(swd: Caller, narrator: Narrator) -> None:
    land, now, last_decision = Country(_AMBULANCES), datetime.now(UTC), "0"
    since = now - timedelta(hours=3)

    def send(messages: Iterable[Message]) -> None:
        for operation, fields in messages:
            swd(operation, **fields)

    send((*land.centres(now), *land.ambulances(now)))
    for turn in count():
        now = datetime.now(UTC)
        home = [c for c in land.latest_calls(now) if c.team.centre == country.centre_of(HOME)]
        send((*land.news(since, now), *land.positions(now)))
        send(land.centres(now) if now.minute != since.minute else ())
        for call in (each for each in home if since < each.received_at):
            send(_papers(call))
        if turn == _ROUND_OF_THE_REFUSAL:
            send([_refusal(next(c for c in home if c.times[Status.ON_SCENE] < now))])
            narrator.tell("Ambulance", "A hospital refuses a patient. The coordinator must decide.")
        if turn == _ROUND_OF_THE_CRASH:
            send(_crash([c for c in home if c.times[Status.AVAILABLE] < now][:4], now))
            narrator.tell("Ambulance", "A coach has crashed: a mass-casualty incident begins.")
        for decision in swd("GetDecisions", afterId=last_decision) or ():
            last_decision = decision.id
            if decision.hospitalName:
                narrator.tell("Ambulance", f"{decision.callSign} goes to {decision.hospitalName}.")
        since = now
        time.sleep(_SECONDS_A_ROUND)


def _papers(call: Call) -> Iterator[Message]:
    number, at = call.fields["incidentNumber"], time_int(call.received_at)
    about = {"incidentNumber": number, "timeInt": at}
    angles = {name: call.fields[name] for name in ("latitude", "longitude")}
    yield "SendCallerLocation", about | angles | {"radiusMetres": "900"}
    sound = {"party": "112", "seconds": "1", "mediaType": "audio/wav", "audio": _tone()}
    yield "SendRecording", about | sound | {"recordingId": "1", "phone": "000 000 000"}
    entries = {"Pacjent": "Osoba Fikcyjna", "Powód wezwania": call.fields["requestReason"]}
    for kind in ("KZW", "KMCR"):
        yield (
            "SendMedicalDocument",
            {
                "documentType": kind,
                "documentNumber": f"{kind}/{number}",
                "incidentNumber": number,
                "callSign": call.team.call_sign,
                "updatedTimeInt": at,
                "Entry": [{"label": label, "value": text} for label, text in entries.items()],
            },
        )


def _refusal(call: Call) -> Message:
    return "SendAdmissionRefusal", {
        "incidentNumber": call.fields["incidentNumber"],
        "callSign": call.team.call_sign,
        "caseNumber": "1",
        "hospitalName": "Szpital Fikcyjny, Kraków",
        "reasonText": "Awaria tomografu (dane fikcyjne)",
    }


def _crash(of_free_teams: list[Call], now: datetime) -> Iterator[Message]:
    first = of_free_teams[0]
    number = f"{first.team.centre}/M{now:%j%H%M}"
    yield (
        "SendIncident",
        first.fields
        | {
            "incidentNumber": number,
            "receivedTimeInt": time_int(now),
            "requestReason": "Wypadek autokaru",
            "requestMedicalAge": "",
            "urgencyCode": "1",
            "massCasualty": "true",
        },
    )
    sent = [
        country.status(call, Status.EN_ROUTE, now) | {"incidentNumber": number, "kzwNumber": ""}
        for call in of_free_teams
    ]
    yield "SendAmbulanceStatuses", {"Change": sent}


def _tone() -> str:
    file, rate = io.BytesIO(), 8000
    with wave.open(file, "wb") as sound:
        sound.setparams((1, 1, rate, 0, "NONE", ""))
        sound.writeframes(bytes(128 + round(30 * math.sin(n / 3)) for n in range(rate)))
    return base64.b64encode(file.getvalue()).decode()
