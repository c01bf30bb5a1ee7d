"""The settings of the built-in channels."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from exporters.phrases import Exporting
from exporters.ssh.address import read_address, read_fingerprints
from exporters.success import read_rule
from mappings.errors import BadValue, Problem
from mappings.settings import Setting, address_of, email, http_url, line, verbatim, yes_no


class Account(NamedTuple):
    login: Setting
    password: Setting


class Tls(NamedTuple):
    ca_file: Setting
    client_cert_file: Setting
    client_key_file: Setting


def existing_file(text: str) -> str:
    """Stored in full, as the server's working folder is not the command's."""
    path = Path(text.strip()).expanduser().absolute()
    if not path.is_file():
        raise BadValue(Exporting.NOT_A_FILE(path=str(path)))
    return str(path)


def full_path(text: str) -> str:
    """It is not looked for: a share may be away just now, or may hang."""
    path = Path(line(text))
    if not path.is_absolute():
        raise BadValue(Exporting.NOT_A_FULL_PATH())
    return str(path)


def one_of(choices: Mapping[str, str]) -> Callable[[str], str]:
    """`choices` gives each value a pattern for its other spellings."""

    def read(text: str) -> str:
        for value, others in choices.items():
            if re.fullmatch(f"{re.escape(value)}|{others}", line(text), re.IGNORECASE):
                return value
        raise BadValue(Problem.NO_CHOICE(choices=", ".join(f"'{each}'" for each in choices)))

    return read


def login(system: str, codes: tuple[int, int] | tuple[None, None] = (None, None)) -> Account:
    return Account(
        Setting(f"{system}.login", "The account's name.", code=codes[0]),
        Setting(f"{system}.password", "Its password.", read=verbatim, secret=True, code=codes[1]),
    )


def tls(system: str) -> Tls:
    return Tls(
        Setting(f"{system}.ca_file", "A private CA to trust, in PEM.", read=existing_file),
        Setting(f"{system}.client_cert_file", "A client certificate, in PEM.", read=existing_file),
        Setting(f"{system}.client_key_file", "Its key, if kept apart.", read=existing_file),
    )


def success(name: str) -> Setting:
    return Setting(name, "The rule for a successful answer, such as: status = ok.", read=read_rule)


HIS_ACCOUNT = login("his", (2002, 2003))
_WAREHOUSE_ACCESS = (*login("warehouse", (2004, 2005)), *tls("warehouse"))

SCP_PATH = Setting(
    "his.scp_path",
    "Where files go: scp://host:port/absolute/folder, or host:folder.",
    read=read_address,
    code=2006,
)
HOST_KEY = Setting(
    "his.host_key", "The SSH server's fingerprint, SHA256:….", read=read_fingerprints
)
KEY_FILE = Setting("his.ssh_key_file", "A private key to log in with.", read=existing_file)
PASSPHRASE = Setting("his.ssh_key_passphrase", "That key's passphrase.", read=verbatim, secret=True)
FOLDER = Setting("his.folder", "Instead of SSH: a local or mounted folder.", read=full_path)
ENCODING = Setting(
    "his.file_encoding",
    "Encoding: UTF-8, windows-1250 or ISO-8859-2.",
    "UTF-8",
    one_of(
        {
            "UTF-8": "utf[ _]?8",
            "windows-1250": "(windows|win|cp)?[ _-]?1250",
            "ISO-8859-2": "iso[ _-]?8859[ _-]?2|latin[ _-]?2",
        }
    ),
)
_COMMA = {",": "comma|przecinek"}
DECIMAL_MARK = Setting(
    "his.decimal_mark",
    "Decimal mark: a point or a comma.",
    ".",
    one_of({".": "point|dot|kropka"} | _COMMA),
)
_SSH = (SCP_PATH, HOST_KEY, *HIS_ACCOUNT, KEY_FILE, PASSPHRASE)
FILES: tuple[Setting, ...] = (*_SSH, FOLDER, ENCODING, DECIMAL_MARK)
CSV_DELIMITER = Setting(
    "his.csv_delimiter",
    "Delimiter: a comma, a semicolon, | or tab.",
    ",",
    one_of(_COMMA | {";": "semicolon|[śs]rednik", "|": "pipe", "tab": r"\\t|tabulator"}),
)
CSV_REFERENCES = Setting(
    "his.csv_references", "Write a lacking character as &#8805;.", "false", yes_no
)
CSV_VERBATIM = Setting(
    "his.csv_verbatim", "Do not guard text that looks like a formula.", "false", yes_no
)
CSV = (CSV_DELIMITER, CSV_REFERENCES, CSV_VERBATIM)

WSDL_URL = Setting("his.wsdl_url", "The address of the service's WSDL.", read=http_url, code=2007)
SOAP_METHOD = Setting("his.soap_method", "The method that takes a card.", "ksmSend", code=2010)
SOAP_URL = Setting("his.soap_url", "Where to call, if not on the WSDL's host.", read=http_url)
SOAP_SUCCESS = success("his.soap_success")
HIS_SOAP = (WSDL_URL, SOAP_METHOD, SOAP_URL, SOAP_SUCCESS, *HIS_ACCOUNT, *tls("his"))

# Each REST channel's settings start with its address and its rule for success.
WAREHOUSE = (
    Setting("warehouse.rest_url", "Where cards are posted.", read=http_url, code=2009),
    success("warehouse.rest_success"),
    *_WAREHOUSE_ACCESS,
)
HIS_REST = (
    Setting("his.rest_url", "Where cards are posted.", read=http_url, code=2008),
    success("his.rest_success"),
    *HIS_ACCOUNT,
    *tls("his"),
)
TOPSOR = (
    Setting("topsor.url", "Where the priority is posted.", read=http_url),
    success("topsor.success"),
    *login("topsor"),
    *tls("topsor"),
)
SOR = (
    Setting("sor.rest_url", "Where cards go for a hospital with no address.", read=http_url),
    success("sor.rest_success"),
    *login("sor"),
    *tls("sor"),
)
PHARMACY = (
    Setting("warehouse.drugs_url", "Where drugs used are posted.", read=http_url),
    success("warehouse.drugs_success"),
    *_WAREHOUSE_ACCESS,
)

MAIL_PORTS = {"smtp": 587, "smtps": 465, "smtp+plain": 25}
MAIL_URL = Setting("mail.url", "The mail server: smtp://host:port.", read=address_of(*MAIL_PORTS))
MAIL_SENDER = Setting("mail.sender", "The address that letters come from.", read=email)
MAIL_ACCOUNT, MAIL_CA_FILE = login("mail"), tls("mail").ca_file
MAIL = (MAIL_URL, MAIL_SENDER, *MAIL_ACCOUNT, MAIL_CA_FILE)
