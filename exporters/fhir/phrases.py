"""What the FHIR channel says of an attempt, a test or a setting."""

from mappings.phrases import Phrases


class FhirExport(Phrases):
    NOT_A_URI = "must be a URI, such as urn:oid:1.2.3 or https://hospital.example/visits"
    NOT_A_TOKEN = "must be the token alone, without spaces or the word Bearer"
    BAD_TOKEN = "{said}: the token was refused. Check his.fhir_token."
    NOT_FHIR = "{said}, but not with a FHIR {expected}. Check his.fhir_url."
    NOT_EVERY_ENTRY = "{said}, but accounts for {answered} of the {sent} entries."
    UNCLEAR_ENTRY = "{said}, but its answer does not show that it did what was asked."
    AT_ENTRY = "That was entry {number} of {count}, {kind}."
    CONFLICT = "{said}: someone else changed a resource meanwhile."
    SEVERAL_PATIENTS = (
        "The card was not sent, as the FHIR server has {count} patients with its PESEL. Have them "
        "merged, and retry."
    )
    ANOTHER_PERSON = (
        "The card was not sent, as the FHIR server's Patient seems to be another person: {names} "
        "differ. Correct the card or that record, and retry."
    )
    DIFFERS = "Warning: the server's Patient was left as it is, though it differs in: {names}."
    LEFT_BEHIND = (
        "Warning: the card has moved to another Patient. The earlier one is left as it is."
    )
    STORED = "{said}, and confirmed every entry. Entries: {count}."
    CONNECTED = "Connect: {server} is a FHIR {version} server."
    OTHER_VERSION = "{server} speaks FHIR {version}, and the hub speaks R4 (4.0)."
    NOT_DECLARED = "Warning: the server does not declare that it takes: {names}."
    NO_OWN_IDS = "Warning: the server says that a client may not choose the id of: {names}."
    LOGGED_IN = "Login: the account may read. Only the first card will show whether it may write."
