"""The documents that a doctor can add to the medical card (WF-06.08).

A new kind needs only an entry here. It shares the card's patient, is closed and signed with it, and
must not use the name of one of the card's questions.
"""

from mappings.forms.layout import Layout
from mappings.forms.questions import YES_NO, area, many, moment, number, one, section, text

DOCUMENTS = {
    "hypothermia": Layout(
        "Hypothermia card | Karta hipotermii",
        (
            section(
                "hypothermia",
                "Hypothermia card | Karta hipotermii",
                number(
                    "core_temperature",
                    "Core temperature | Temperatura głęboka",
                    5,
                    40,
                    "°C",
                    required=True,
                ),
                moment("core_measured_at", "Measured at | Czas pomiaru"),
                one(
                    "core_site",
                    "Measured in | Miejsce pomiaru",
                    {
                        "oesophagus": "Oesophagus | Przełyk",
                        "ear": "Ear | Błona bębenkowa",
                        "rectum": "Rectum | Odbytnica",
                    },
                    required=True,
                ),
                one(
                    "cold_stage",
                    "Swiss stage | Stopień w skali szwajcarskiej",
                    {stage: f"HT {stage}" for stage in ("I", "II", "III", "IV")},
                    required=True,
                ),
                one(
                    "cold_cause",
                    "Exposure | Okoliczności",
                    {
                        "air": "Air | Powietrze",
                        "water": "Water | Woda",
                        "avalanche": "Avalanche | Lawina",
                    },
                ),
                text("cold_duration", "For how long | Czas ekspozycji"),
                one("cold_arrest", "Cardiac arrest | Zatrzymanie krążenia", YES_NO, required=True),
                moment("cold_arrest_at", "Arrest at | Czas zatrzymania", when="cold_arrest=yes"),
                many(
                    "rewarming",
                    "Rewarming | Ogrzewanie",
                    {
                        "insulation": "Insulation | Izolacja termiczna",
                        "packs": "Heat packs | Pakiety grzewcze",
                        "fluids": "Warm fluids | Ogrzane płyny",
                        "ecmo": "Referred for ECMO | Zgłoszenie do ECMO",
                    },
                ),
                area("cold_remarks", "Remarks | Uwagi"),
            ),
        ),
    ),
}
