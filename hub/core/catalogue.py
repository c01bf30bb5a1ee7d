"""Every setting there is: the hub's own, and those that the installed exporters declare."""

import json
import re
from functools import cache, lru_cache

from exporters import registry
from exporters import settings as of_channels
from exporters.settings import login, tls
from hub.core import field_map
from hub.core.issuers import issuers_file
from mappings.adt import read_position
from mappings.errors import BadValue, HubError
from mappings.forms.mass_casualty import read_cards
from mappings.missions.decisions import DecisionTable
from mappings.networks import read_networks
from mappings.phrases import Phrases, Terminal, joined
from mappings.repair.names import nearest
from mappings.settings import Setting, address_of, http_url, json_object, line, number, switch
from mappings.statuses import StatusCodes
from mappings.text import fold, quoted

#: The specification's five switches, with its defaults.
DEFAULT_CHANNELS = {
    "Plik XML": True,
    "Plik CSV": False,
    "Webservice Rest": False,
    "Webservice SOAP": False,
    "Hurtownia REST": True,
}


class OwnSetting(Phrases):
    UNKNOWN = "There is no setting {name}."
    NEAREST = "Did you mean {name}?"
    NO_CHANNEL = "has no channel {name}: there are {known}"
    NOT_A_SWITCH = "needs true or false for {name}"
    NOT_PLAIN = "must be a plain address, such as https://example.org/hub"
    NOT_A_CONTEXT = "must be the name of a context in the dialplan"
    NO_LOGIN_GAP = "must have the word login in braces"
    NOT_TILES = "must be one server's address, with z, x and y in braces"


def _channels(text: str) -> str:
    titles = {fold(title): title for title in DEFAULT_CHANNELS}
    for name, exporter in registry.installed().items():
        titles |= {fold(name): exporter.title, fold(exporter.title): exporter.title}
    switches = dict(DEFAULT_CHANNELS)
    for key, is_on in json_object(text).items():
        if fold(key) not in titles:
            known = ", ".join(dict.fromkeys(titles.values()))
            raise BadValue(OwnSetting.NO_CHANNEL(name=quoted(key), known=known))
        if not isinstance(is_on, bool):
            raise BadValue(OwnSetting.NOT_A_SWITCH(name=quoted(key)))
        switches[titles[fold(key)]] = is_on
    return json.dumps(switches, ensure_ascii=False)


def _status_codes(text: str) -> str:
    return json.dumps(StatusCodes(json_object(text)).codes)


@lru_cache(maxsize=4)
def _as_status_codes(text: str) -> StatusCodes:
    return StatusCodes(json.loads(text))


def _endpoint(text: str) -> str:
    return re.sub(r"(?i)\?wsdl$", "", http_url(text))


def _public_url(text: str) -> str:
    """Also from a service's whole address, which is what people have at hand."""
    url = re.sub(r"(/ws/(notification|lotnisko|swd|ksm))?/*$", "", _endpoint(text), count=1)
    if not url.isascii() or "?" in url or "#" in url:
        raise BadValue(OwnSetting.NOT_PLAIN())
    return url


def _decisions(text: str) -> str:
    return json.dumps(DecisionTable(json_object(text)).patterns, ensure_ascii=False)


def _dial_context(text: str) -> str:
    if not re.fullmatch(r"[\w.-]{1,79}", text.strip(), re.ASCII):
        raise BadValue(OwnSetting.NOT_A_CONTEXT())
    return text.strip()


def _bind_pattern(text: str) -> str:
    if "{login}" not in text:
        raise BadValue(OwnSetting.NO_LOGIN_GAP())
    return line(text)


def _tiles(text: str) -> str:
    url = http_url(text)
    is_plain = re.match(r"https?://[\w.:\[\]-]+/", url, re.ASCII)
    if not is_plain or not all(part in url for part in ("{z}", "{x}", "{y}")):
        raise BadValue(OwnSetting.NOT_TILES())
    return url


UNIT_NAME = Setting("unit.name", "The hospital's name, for cards that lack it.", code=1002)
UNIT_ADDRESS = Setting("unit.address", "Its address.", code=1003)
UNIT_WARD = Setting("unit.ward", "The ward's name.", code=1004)
UNIT_CITY = Setting("unit.city", "Its town.", code=1005)
UNIT_POSTCODE = Setting("unit.postcode", "Its postcode.", code=1006)
UNIT_ID = Setting("unit.id", "Its number among the partners, 1 to 232.", code=1007)
UNIT_HOSPITAL = Setting("unit.hospital", "What air teams call it: its name among the hospitals.")

ECG_SECONDS = number("ecg.seconds", "The ECG strip's length.", 10, 1, 120, code=10008)

KSM_EXPORT_UNREGISTERED = switch(
    "ksm.export_unregistered",
    "Whether the HIS gets a card before the patient is registered.",
    default=True,
    code=20000,
)
KSM_KEEP_DAYS = number(
    "ksm.keep_days", "How many days a delivered card is kept. 0 is for ever.", 0, 0, 36_500
)
KSM_CHANNELS = Setting(
    "ksm.channels",
    "Which channels are on, as a JSON object.",
    json.dumps(DEFAULT_CHANNELS),
    _channels,
    code=2001,
    parse=json_object,
)

DELIVERY_DEADLINE_SECONDS = number(
    "delivery.deadline_seconds", "How long one attempt to deliver may take, in all.", 30, 1, 600
)

MISSIONS_DECISION_SECONDS = number(
    "missions.decision_seconds",
    "How long the pilot has to accept or reject an order.",
    120,
    1,
    86_400,
)
MISSIONS_STATUS_CODES = Setting(
    "missions.status_codes",
    "The code of each team status, as a JSON object.",
    json.dumps(StatusCodes().codes),
    _status_codes,
    parse=_as_status_codes,
)

DISPATCH_SPEED_KMH = number(
    "dispatch.speed_kmh", "The speed by which teams are ranked.", 215, 50, 1000
)
DISPATCH_CENTRE_NAME = Setting(
    "dispatch.centre_name", "Who letters are from.", "Centrum Operacyjne LPR"
)

ALARMS_NO_TEAM_CODE_1_SECONDS = number(
    "alarms.no_team_code_1_seconds",
    "How long a call of code 1, or a cardiac arrest, may wait for a team.",
    30,
    1,
    3600,
)
ALARMS_NO_TEAM_SECONDS = number(
    "alarms.no_team_seconds", "How long any other call may wait for a team.", 90, 1, 3600
)
ALARMS_TAKE_OFF_NEAR_MINUTES = number(
    "alarms.take_off_near_minutes", "The time to take off by day, up to 60 km.", 3, 1, 240
)
ALARMS_TAKE_OFF_MIDDLE_MINUTES = number(
    "alarms.take_off_middle_minutes", "The time to take off by day, up to 130 km.", 6, 1, 240
)
ALARMS_TAKE_OFF_FAR_MINUTES = number(
    "alarms.take_off_far_minutes",
    "The time to take off by day beyond that, and by night up to 60 km.",
    15,
    1,
    240,
)
ALARMS_TAKE_OFF_LONGEST_MINUTES = number(
    "alarms.take_off_longest_minutes",
    "The time to take off by night beyond 60 km, and for a transport.",
    30,
    1,
    240,
)
ALARMS_POSITION_SECONDS = number(
    "alarms.position_seconds", "How long a flight's position may stay the same.", 180, 1, 3600
)
ALARMS_TRANSPORT_MINUTES = number(
    "alarms.transport_minutes",
    "How long before its planned time a transport needs a team.",
    30,
    1,
    1440,
)
ALARMS_UNREAD_SECONDS = number(
    "alarms.unread_seconds", "How long a crew may leave a change or a message unread.", 60, 1, 3600
)

RECORDS_PROVIDER = Setting(
    "records.provider", "The provider's name, address and register number, for medical cards."
)

MAP_TILE_URL = Setting("map.tile_url", "A tile server for the map.", read=_tiles)
MAP_TILE_CREDIT = Setting("map.tile_credit", "The credit that its tiles need.")
MAIL = of_channels.MAIL
MAIL_URL = of_channels.MAIL_URL
SOR = of_channels.SOR
SOR_REST_URL = SOR[0]
PHARMACY = of_channels.PHARMACY[:2]

SIGNING_ISSUERS_FILE = Setting(
    "signing.issuers_file",
    "The authorities that may issue doctors' certificates.",
    read=issuers_file,
)
# Some providers put the key in the address.
TIMESTAMP_URL = Setting(
    "timestamp.url", "An RFC 3161 server that stamps each signature.", read=http_url, secret=True
)
TIMESTAMP_TIMEOUT_SECONDS = number(
    "timestamp.timeout_seconds", "How long a doctor waits for a timestamp.", 10, 1, 60
)
TIMESTAMP_ISSUERS_FILE = Setting(
    "timestamp.issuers_file", "The authorities that may vouch for timestamps.", read=issuers_file
)
TIMESTAMP_ACCESS = (*login("timestamp"), *tls("timestamp"))

PHONE_URL = Setting(
    "phone.url", "Asterisk's manager: ami://host:port.", read=address_of("ami", "amis")
)
PHONE_LOGIN, PHONE_PASSWORD = login("phone")
PHONE_CA_FILE = tls("phone").ca_file
PHONE_CONTEXT = Setting(
    "phone.context", "The context that dials out.", "from-internal", _dial_context
)
PHONE_INCOMING_CONTEXT = Setting(
    "phone.incoming_context", "The context of calls to CO LPR.", "from-trunk", _dial_context
)
PHONE_CENTRE_NUMBER = Setting("phone.centre_number", "CO LPR's own number.")
PHONE_RING_SECONDS = number("phone.ring_seconds", "How long three rings take.", 15, 1, 120)

COORDINATOR_WINDOW_DAYS = number(
    "coordinator.window_days", "How far back coordinators see.", 7, 1, 3650
)
COORDINATOR_KEEP_DAYS = number(
    "coordinator.keep_days", "How long tracks and recordings are kept.", 14, 1, 3650
)
COORDINATOR_TRACK_HOURS = number(
    "coordinator.track_hours", "The longest track in one search.", 4, 1, 168
)
COORDINATOR_DUTY_HOUR = number("coordinator.duty_hour", "When the day's duty begins.", 7, 0, 11)

ROUTING_OSRM_URL = Setting("routing.osrm_url", "An OSRM server, for times by road.", read=http_url)

MASS_CARDS = Setting(
    "mass.cards", "Your own tasks for action cards, as a JSON object.", "{}", read_cards
)

LDAP_URL = Setting(
    "ldap.url",
    "The domain's directory: ldap://host:port.",
    read=address_of("ldap", "ldaps", "ldap+plain"),
)
LDAP_BIND_AS = Setting("ldap.bind_as", "How it names an account.", read=_bind_pattern)
LDAP_CA_FILE = tls("ldap").ca_file

LOTNISKO_URL = Setting("lotnisko.url", "The real Aplikacja Lotnisko's endpoint.", read=_endpoint)
LOTNISKO_TOKEN = Setting("lotnisko.token", "The hub's token there.", secret=True)
LOTNISKO_POLL_SECONDS = number("lotnisko.poll_seconds", "How often it is polled.", 5, 1, 3600)
LOTNISKO_TIMEOUT_SECONDS = number("lotnisko.timeout_seconds", "The deadline of a call.", 5, 1, 120)
LOTNISKO_STATUS_CODES = Setting(
    "lotnisko.status_codes",
    "Its codes, if they are not ours.",
    read=_status_codes,
    parse=lambda text: _as_status_codes(text) if text else None,
)
LOTNISKO_DECISIONS = Setting(
    "lotnisko.decisions",
    "How it tells a decision.",
    _decisions("{}"),
    _decisions,
    parse=lambda text: DecisionTable(json.loads(text)),
)
LOTNISKO_DECISIONS_CONFIRMED = switch(
    "lotnisko.decisions_confirmed",
    "The other side has confirmed that the default is right.",
    default=False,
)
LOTNISKO_TLS = tls("lotnisko")

JOURNAL_KEEP_DAYS = number("journal.keep_days", "How long bookkeeping is kept.", 90, 1, 36_500)

ALERTS_WAITING_SECONDS = number(
    "alerts.waiting_seconds", "How long a delivery may wait before an alert.", 300, 1, 604_800
)
# Chat services put the key in the address.
ALERTS_WEBHOOK_URL = Setting(
    "alerts.webhook_url", "Where alerts are posted.", read=http_url, secret=True
)
ALERTS_CA_FILE = tls("alerts").ca_file

CONSOLE_SESSION_HOURS = number("console.session_hours", "How long a sign-in lasts.", 14, 1, 168)
CONSOLE_ADMIN_NETWORKS = Setting(
    "console.admin_networks", "Where administration opens from.", read=read_networks
)
CONSOLE_TRIAGE_NETWORKS = Setting(
    "console.triage_networks", "Where triage opens from.", read=read_networks
)
CONSOLE_DISPATCH_NETWORKS = Setting(
    "console.dispatch_networks", "Where dispatching opens from.", read=read_networks
)
CONSOLE_HOSPITAL_NETWORKS = Setting(
    "console.hospital_networks", "Where hospitals' requests open from.", read=read_networks
)
CONSOLE_CREW_NETWORKS = Setting(
    "console.crew_networks", "Where the crew's module opens from.", read=read_networks
)
CONSOLE_BASE_NETWORKS = Setting(
    "console.base_networks", "Where it opens from without a tablet.", read=read_networks
)
CONSOLE_COORDINATOR_NETWORKS = Setting(
    "console.coordinator_networks", "Where coordination opens from.", read=read_networks
)
CONSOLE_PROXIES = Setting(
    "console.proxies", "Whose X-Forwarded-For is believed.", read=read_networks
)

MONITOR_NETWORKS = Setting("monitor.networks", "Where monitors may call from.", read=read_networks)
MONITOR_MAX_AGE_SECONDS = number(
    "monitor.max_age_seconds", "How old a monitor's reading may be.", 120, 5, 3600
)

ADT_NETWORKS = Setting(
    "adt.networks", "Where the HIS may send registrations from, as HL7 ADT.", read=read_networks
)
ADT_VISIT = Setting("adt.visit", "Where ADT has the visit's id.", "PV1-19", read_position)
ADT_MAIN_REGISTER = Setting(
    "adt.main_register", "Where it has the main register's number.", "PID-18", read_position
)
ADT_WARD_REGISTER = Setting(
    "adt.ward_register", "Where it has the ward register's number.", "PV1-50", read_position
)

SOAP_PUBLIC_URL = Setting("soap.public_url", "The hub's address behind a proxy.", read=_public_url)
SOAP_STRICT = switch("soap.strict", "Refuse any message that needs repair.", default=False)

#: All of the above, in their order.
OWN: dict[str, Setting[object]] = {
    setting.name: setting
    for value in list(globals().values())
    for setting in (value if isinstance(value, list | tuple) else [value])
    if isinstance(setting, Setting)
}


@cache
def everything() -> dict[str, Setting[object]]:
    exporters = registry.installed().values()
    declared = {setting.name: setting for exporter in exporters for setting in exporter.settings}
    return dict(sorted((declared | OWN).items()))


def find(key: str) -> Setting[object]:
    """By name, or by the specification's code."""
    name = key.strip().lower()
    if name in OWN:  # without loading the exporters
        return OWN[name]
    if name.startswith(field_map.PREFIX):
        return field_map.setting(name)
    for setting in everything().values():
        if name in (setting.name.lower(), str(setting.code or "")) and name:
            return setting
    advice = None if name.isdigit() else OwnSetting.NEAREST(name=nearest(name, everything()))
    unknown = OwnSetting.UNKNOWN(name=quoted(key))
    raise HubError(joined([unknown, advice, Terminal.LISTS_SETTINGS()]))
