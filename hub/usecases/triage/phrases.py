"""What the sender of a card is told, and what the triage nurse is."""

from mappings.phrases import Phrases


class CardIntake(Phrases):
    OTHER_ADDRESS = "differs from the one in the address"
    UNKNOWN_CARD = "No card has that ksm_uuid."
    UNKNOWN_VERSION = "That card has the versions 1 to {latest}."
    UNKNOWN_VISIT = "No card has that topsor_uuid."
    REMOVED = "That card was delivered, and has been removed after its retention period."
    REMOVED_BEFORE = (
        "is that of a card that was delivered, and removed after its retention period: send "
        "anything new under a new one"
    )
    VISIT_REMOVED = (
        "That visit's cards were delivered, and have been removed after their retention period."
    )
    EARLIER_REMOVED = (
        "This visit's earlier cards were removed after their retention period, so this card "
        "inherits nothing from them, and may repeat one."
    )
    COPY_CLEARED = "The content was cleared when its card's retention period ended."
    NOT_REGISTRATION = "{field} is not part of a registration, so it was not read."
    PLACEHOLDER = "{field} says that it is unknown, so the value on the card stays."
    HALF_REGISTERED = "The patient counts as registered only once {one} and {other} are both known."
    MIXTURE = "must be given too, as the other details are of another person than the card's"
    REPLACED = "{names} differs from what the card said. Check that this is the same patient."
    NOT_RESTORED = "{names} was not taken, as a nurse has removed that value as wrong."
    SHARED_VISIT = (
        "This topsor_uuid has cards of more than one patient. The triage nurse can move them."
    )
    WHICH_PATIENT = (
        "has cards of more than one patient: give the surname or PESEL on this one's card"
    )
    STRANGER = "has the card of another patient, who differs in {names}"
    ANOTHER_UNITS = "is already in use outside this unit: give the card an id of its own"
    NO_CHANNEL = "No channel of this unit is on, so the card is kept and goes nowhere."
    OTHER_VISIT = "differs from the visit that this ksm_uuid already belongs to"
    BASE_ELSEWHERE = "names a card of another visit"
    MOVED = "A nurse has moved this card to another visit, where it stays."
    BASE_SET = "ksm_retriage is always the patient's first card, and was set so."
    BASE_MOVED = "ksm_retriage names a card that a nurse has moved to another visit."
    ERASED_BEFORE = "A nurse has erased this same {names} from an earlier card."
    KEPT_APART = "The card {cause}, so it inherits nothing from the other cards. Check topsor_uuid."
    CONTRADICTS = "contradicts the visit's patient in {names}"
    NAMELESS = "does not say whose it is"
    ODD_SEX = (
        "ksm_pac_imie on one card is unusual for the sex or PESEL on another. Check that this is "
        "the same patient."
    )
    TAKEN_OFF = "The other patient's {names} was taken off the card."
    OUTDATED = "{names} was not changed, as the hub has later details."
    UNDONE = (
        "This repeats an earlier version, and set {names} back. If it was only a late copy, send "
        "the latest card again."
    )
    NOT_EMPTIED = "{names} came empty and kept its value. Only a nurse can erase one."
    IN_THE_FUTURE = "ksm_czas_wyko is in the future: check the sender's clock."
    BEFORE_ANOTHER = "ksm_czas_wyko is before another card of this visit, whose priority stands."


class Nurse(Phrases):
    MOVED_MEANWHILE = "This card has been moved since you opened the form. Open it again."
    THERE_ALREADY = "The card is there already."
    CHANGED_MEANWHILE = "Someone has just changed this card. Check it, and try again."
    SEVERAL_PATIENTS = "has several patients: choose one from the list"
    OTHER_PATIENT = (
        "The card's own details contradict that patient's. Choose another, or correct them first."
    )
    STAYS_LISTED = "The patient has just been assessed again, and stays on the list."
    ASSESSED_MEANWHILE = (
        "Someone has assessed this patient since you opened the form. Check their priority below, "
        "and save again if yours should stand."
    )
    VISIT_TAKEN = "has a card already: open it for a retriage"
    CHECK_WHOSE = "This card has been moved since you opened the form. Check whose it is above."
    CORRECTED_MEANWHILE = (
        "The earlier card has been corrected since you opened the form. Check it below."
    )
    SAVED_BEFORE = "This form was saved before, with other values. Save again to make a new card."
    NOTHING_TICKED = "Tick what is to be erased."
    NO_DESTINATION = "Either choose from the list, or type the visit's id."
    ANOTHERS_MONITOR = "The monitor names another patient than this card does."
    OLD_READINGS = "The monitor's readings have grown too old since you read them."
    READ_AGAIN = "Nothing was saved. Read the monitor again, or save again to keep these readings."
