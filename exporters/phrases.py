"""What the built-in channels say of an attempt, a test or a setting."""

from mappings.phrases import Phrase, Phrases, as_phrase


class Exporting(Phrases):
    NOT_SET = "{name} is not set."
    NOT_LOADED = "The exporter {name} cannot be loaded: {error}."
    NOT_A_FILE = "must name a file, and {path} is not one"
    NOT_A_FULL_PATH = "must be a full path, such as /mnt/his/ksm"
    NO_CONNECTION = "Cannot connect to {server}: {reason}."
    REFUSED = "Connection refused"


def reason_of(error: OSError) -> Phrase:
    """The system's own words, of which the commonest can be translated."""
    is_refused = isinstance(error, ConnectionRefusedError)
    return Exporting.REFUSED() if is_refused else as_phrase(error.strerror or str(error))


class HttpExport(Phrases):
    ANSWERED = "{server} answered HTTP {status}"
    NO_MORE = "{said}."
    REDIRECT = (
        "{said}, a redirect to {target}, which is not followed. If that is the right address, set "
        "it."
    )
    LOGIN_REFUSED = "{said}: the login was refused."
    CHECK_LOGIN = "Check {system}.login and {system}.password."
    FORBIDDEN = "{said}: access is forbidden. Check the account's rights, and any firewall."
    NOT_FOUND = "{said}: no such service, or no such record."
    REJECTED = "{said}: it rejected the message."
    CHECK_CERTIFICATE = "If it asks for a client certificate, check {system}.client_cert_file."
    BAD_CERTIFICATE = "A certificate file of {system} cannot be used: {error}."
    NOT_TRUSTED = (
        "The TLS certificate of {server} is not trusted: {reason}. For a private CA, set "
        "{system}.ca_file."
    )
    TLS_FAILED = "TLS with {server} failed: {reason}."
    TIMED_OUT = "timed out"
    BROKE = "The connection to {server} broke before a whole answer came."
    WEB_PAGE = "{said} with an HTML page, perhaps a login page."
    SAYS_FAILED = "{said}, but the answer says that it failed."
    CONNECTED = "Connect: {server} answers."
    LOGGED_IN = "Login: not refused (a GET got HTTP {status})."
    ODD_ANSWER = "Warning: that answer may mean a wrong address. Only a POST would tell."
    FIELDS = "Fields: {count} are sent. REST has no schema to compare them with."


class SoapExport(Phrases):
    NO_METHODS = "none"
    WSDL_READ = "WSDL: read from {server}; it describes {services}."
    METHOD = "Method: {name} ({style} style) at {url}."
    OTHER_HOST = (
        "Warning: the WSDL gives the address {url}, on another host, which is not followed. If "
        "that is right, set it as his.soap_url."
    )
    LOGGED_IN = "Login: not refused by {server}."
    ODD_ANSWER = "Warning: a GET got HTTP {status}, which may mean a wrong address."
    ANY_FIELDS = "Fields: the WSDL takes any, so their names cannot be checked."
    ALL_FIELDS = "Fields: the WSDL knows all {count}."
    UNKNOWN_FIELDS = (
        "Warning: the WSDL does not know these fields, and the HIS may drop them without a word: "
        "{names}."
    )
    MISSING_FIELDS = "Warning: the WSDL requires fields that are not sent: {names}."
    BAD_WSDL = "his.wsdl_url does not give a usable WSDL: {cause}"
    NO_METHOD = "The WSDL has no method {name} (his.soap_method). It has: {known}."
    NO_PARAMETERS = "nothing"
    NO_HOLDER = (
        "The method {name} has no parameter that could hold a card's fields (it takes: {takes}). "
        "Check his.soap_method."
    )
    WEB_PAGE = "{said}, not with SOAP but with an HTML page, perhaps a login page."
    NOT_SOAP = "{said}, not with SOAP but with something else."
    FAULT = "{server} answered with a SOAP fault."
    EMPTY = (
        "{said} with an empty body, so the card was probably not read. PHP does that with a "
        "message larger than its post_max_size."
    )
    FALSE = "{said}, and its method returned false."
    NO_WSDL = "The WSDL cannot be read."
    WSDL_IS_A_PAGE = "{server} gave an HTML page and not a WSDL."


class Files(Phrases):
    TWO_PLACES = "Both his.folder and his.scp_path are set, so files go to neither. Clear one."
    LACKING = (
        "No file was written, as {encoding} lacks a character in: {fields}. Have the card "
        "corrected, or change his.file_encoding or his.csv_references and retry."
    )
    LACKING_IN_NAMES = "{encoding} lacks a character in these names of the field map: {fields}."
    REFERENCES = "Characters that {encoding} lacks were written as references in: {fields}."
    WROTE = "Wrote {path}."
    MISSING = "There is no folder {folder}, and the hub does not create it. Is its share mounted?"
    UNMARKED = (
        "The folder {folder} has no {drafts} in it, so its share may not be mounted. If the folder "
        "is new and is the right one, mark it, as the hub's user: {command}"
    )
    FULL = "The disk of the folder {folder} is full, or the hub's quota on it is used up."
    FORBIDDEN = "The hub's user needs the right to read and write {folder}, and {drafts} in it."
    HANGS = "The folder {folder} does not answer: an earlier attempt still hangs. Check its share."


class Ssh(Phrases):
    NOT_AN_ADDRESS = "must be scp://host:port/absolute/folder or host:folder, no password"
    NOT_A_FINGERPRINT = "must be a fingerprint such as SHA256:…, as ssh-keygen -l prints it"
    CALLED_OFF = "The attempt was called off."
    OUTDATED = (
        "{server} offers only outdated algorithms, such as SHA-1 key exchange or ssh-rsa "
        "signatures, which the hub cannot use. Have its SSH server updated, or send through a "
        "current one, as docs/export.md shows under Old SSH servers."
    )
    NOT_SSH = "{server} did not answer as an SSH server does."
    NOT_PINNED = "The host key of {server} is not pinned."
    KEY_CHANGED = (
        "The host key of {server} has changed: it is {key}, which is not in his.host_key. Nothing "
        "was sent. Ask its administrator before you pin the new one."
    )
    LOGIN_REFUSED = (
        "{server} refused the login of {login}: authentication failed. Check his.login and "
        "{setting}."
    )
    RSA_NEEDS_SHA2 = (
        "An old server takes an RSA key only with SHA-1, which the hub cannot use. There, use an "
        "ECDSA key or a password."
    )
    BY_KEY = "key"
    BY_PASSWORD = "password"
    KEY_UNREADABLE = "his.ssh_key_file cannot be read: {reason}."
    NOT_A_KEY = "his.ssh_key_file is not a private key, or his.ssh_key_passphrase does not open it."
    PUTTY_KEY = (
        "his.ssh_key_file is in PuTTY's format, which the hub does not read. Set it to the file "
        "that this command writes: {command}"
    )
    CONNECTED = "Connect: {server} runs {software}."
    PINNED = "Host key: {key} is pinned."
    LOGGED_IN = "Login: {login}, by {how}."
    TRANSFER = "Transfer: {how}."
    FOLDER = "Folder: {folder} {state}."
    NO_CREDENTIALS = "Neither his.password nor his.ssh_key_file is set."
    WROTE = "Wrote {path} on {server} {how}."
    BROKE = "The connection to {server} broke during the transfer."
    BY_SHELL = "through the shell, under a temporary name, as SCP does not work there"
    BY_SCP = "by SCP, under a temporary name"
    BY_SCP_ONLY = "by SCP, directly: this account cannot rename, so a reader may see half a file"
    BY_SFTP = "by SFTP, under a temporary name"
    WRITABLE = "is writable"
    EXISTS = "exists (whether it is writable shows only with a first card)"
    EXIT_STATUS = "exit status {status}"
    NO_COMMANDS = "commands are not allowed"
    NO_TRANSFER = "the account answers neither SCP nor SFTP; does it print text at login?"
    CANNOT_WRITE = "Cannot write in the folder {folder}: {cause}."
