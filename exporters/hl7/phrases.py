"""What the HL7 channel says of an attempt, a test or a setting."""

from mappings.phrases import Phrases


class Hl7Export(Phrases):
    NO_PORT = "must be mllp://host:port, or mllps://host:port for TLS"
    NOT_A_NAME = "must be a name without |, ~, \\ or &, in up to three parts divided by ^"
    SETTING_LACKS = "{name} holds a character that {charset} lacks."
    LACKS = (
        "The card was not sent, as {charset} lacks a character in: {names}. Correct the card, or "
        "change his.hl7_charset or his.hl7_spell_out, and retry."
    )
    SPELT_OUT = "Warning: characters that {charset} lacks were sent as their numbers, in: {names}."
    CALLED_OFF = "The attempt was called off."
    BROKE = "{server} closed the connection without acknowledging the message."
    TRY_TLS = "If it expects TLS, begin his.hl7_url with mllps://."
    SILENT = "{server} did not acknowledge the message within {seconds} s."
    NOT_MLLP = "{server} sent something that is not MLLP. Check the port in his.hl7_url."
    NOT_AN_ACK = "The answer of {server} is not an HL7 acknowledgement."
    ANOTHERS = "It acknowledged only another message."
    ONLY_COMMITTED = (
        "It answered CA, but no answer of its application followed. If it never sends one on this "
        "connection, set his.hl7_ack to commit."
    )
    NAMELESS = (
        "{server} answered {code} without the message's control id, so it is not known whether it "
        "has the card."
    )
    CONTRADICTS = "{server} answered {code}, but also reported an error."
    REFUSED = "{server} answered {code}: it refused the message."
    BUSY = "{server} answered {code}: it cannot take the message now."
    ACCEPTED = "{server} answered {code} to the message {control_id}."
    WARNED = "Its answer holds a warning."
    CONNECTED = "Connect: {server} takes a connection, without encryption."
    SECURED = "Connect: {server} takes a connection, and its TLS certificate is trusted."
    HUNG_UP = "{server} closed the connection at once. It may not admit the hub's address."
    UNTRIED = (
        "Warning: no message was sent, so only the first card will show whether the HIS "
        "acknowledges it."
    )
