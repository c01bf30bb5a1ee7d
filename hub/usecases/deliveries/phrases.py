"""Why a delivery has not arrived, and what is told of it."""

from mappings.phrases import Phrases


class Delivering(Phrases):
    TESTED_WHILE_OFF = (
        "Warning: this channel is off, so no card goes by it. Switch it on at its page, or by the "
        'key "{key}" in ksm.channels.'
    )
    NO_CHECK = "Warning: this exporter has no check of its own, so only its settings were tried."
    WARNING = "Warning: {warning}"
    PARKED = "A delivery on {channel} was rejected, or could not be put in its format."
    SINGLED_OUT = "Others get through, so something objects to this one alone."
    CHANNEL_DOWN = "{channel} cannot deliver."
    HELD = "The patient is not registered yet, and ksm.export_unregistered is false."
    QUEUED = "It is queued, for a running hub to send."
    DEFERRED = "It is one of a range that is exported again, and new cards go first."
    CRASHED = "The exporter failed with {error}."
    LATE = "A delivery on {channel} has waited over {seconds} s."
    KEEPS_FAILING = "A delivery on {channel} keeps failing:"
    WEBHOOK_ANSWERED = "The webhook answered HTTP {status}"
    TOO_MANY = "More than {most} deliveries match. Narrow the filter."
    BAD_DATE = "A date in the filter is not a possible one."
