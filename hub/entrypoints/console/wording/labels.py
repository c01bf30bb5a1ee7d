"""Words for the hub's codes, so that no screen shows a raw one."""

from hub.entrypoints.console.wording.language import N_
from store.bookkeeping.alerts import AlertKind

MODULES = {
    "admin": N_("Administration"),
    "triage": N_("Triage"),
    "dispatch": N_("Dispatching"),
    "hospital": N_("Hospital"),
    "crew": N_("Air crew"),
    "coordinator": N_("Coordination"),
}
ROLES = {
    "admin": N_("Administrator"),
    "triage": N_("Triage nurse"),
    "hospital": N_("Hospital"),
    "dispatcher": N_("CO LPR dispatcher"),
    "crew": N_("Crew member"),
    "doctor": N_("Air doctor"),
    "wkrm": N_("Voivodeship coordinator"),
    "ministry": N_("Ministry of Health"),
    "voivode": N_("Voivode's office"),
    "operator": N_("Ambulance operator"),
    "centre-head": N_("Head of a dispatch centre"),
    "centre-deputy": N_("Deputy head of a dispatch centre"),
    "kcmrm": N_("National monitoring centre"),
    "co-lpr": N_("CO LPR coordinator"),
}
TOKEN_ROLES = {
    "swd": N_("SWD PRM: places orders"),
    "lotnisko": N_("Aplikacja Lotnisko: answers for the crews"),
    "ksm": N_("Triage system: sends cards"),
    "monitor": N_("Monitoring: reads metrics"),
}
CHANNELS = {
    "his-xml": N_("HIS: XML file"),
    "his-csv": N_("HIS: CSV file"),
    "his-rest": N_("HIS: REST"),
    "his-soap": N_("HIS: SOAP"),
    "his-hl7": N_("HIS: HL7"),
    "his-fhir": N_("HIS: FHIR"),
    "warehouse": N_("Data warehouse"),
    "topsor": N_("TOPSOR queue"),
    "lotnisko": N_("Aplikacja Lotnisko"),
    "mail": N_("E-mail"),
    "sor": N_("Medical cards to hospitals"),
    "pharmacy": N_("Drugs to the warehouse"),
    "webhook": N_("Alerts' webhook"),
}
DESTINATIONS = {"his": N_("Hospital system (HIS)"), **CHANNELS}
#: Each with its tone, which the stylesheet gives a colour and a shape.
DELIVERY_STATES = {
    "waiting": (N_("Waiting"), "busy"),
    "held": (N_("Held until registration"), "off"),
    "parked": (N_("Rejected"), "bad"),
    "delivered": (N_("Delivered"), "good"),
    "superseded": (N_("Superseded"), "off"),
    "forgotten": (N_("Outcome not kept"), "off"),
}
OUTCOMES = {
    "ok": N_("Accepted"),
    "waiting": N_("To be tried again"),
    "parked": N_("Rejected"),
    "unreadable_message": N_("Unreadable"),
    "unknown_operation": N_("Unknown operation"),
    "invalid_value": N_("Invalid value"),
    "invalid_card": N_("Invalid card"),
    "missing_token": N_("No token"),
    "invalid_token": N_("Wrong token"),
    "wrong_role": N_("Wrong role"),
    "unknown_team": N_("Unknown team"),
    "team_busy": N_("Team busy"),
    "team_unavailable": N_("Team unavailable"),
    "too_large": N_("Too large"),
    "internal_error": N_("The hub's error"),
}
#: For a search, "failed" stands for all but "ok".
OUTCOMES_TO_SEARCH = {"ok": OUTCOMES["ok"], "failed": N_("Any failure")} | OUTCOMES
#: As the journal has them, less any number that follows. SOAP operations keep their names.
OPERATIONS = {
    "card": N_("card"),
    "registration": N_("registration"),
    "erasure": N_("erasure"),
    "move": N_("move"),
    "read card": N_("read card"),
    "letter": N_("letter"),
    "version": N_("version"),
    "raised": N_("alert raised"),
    "cleared": N_("alert cleared"),
}
ALERTS = {
    AlertKind.ORDER_EXPIRED: N_("An order expired"),
    AlertKind.LATE_ACCEPTANCE: N_("A closed order was accepted"),
    AlertKind.MISSION_INTERRUPTED: N_("A mission was interrupted"),
    AlertKind.ORDER_UNDELIVERED: N_("An order was not delivered"),
    AlertKind.ORDER_OUTCOME_UNKNOWN: N_("An order may not have arrived"),
    AlertKind.ORDER_NOT_FOLLOWED: N_("An order's decision cannot be read"),
    AlertKind.ORDER_REFUSED: N_("Aplikacja Lotnisko refused an order"),
    AlertKind.ORDER_ENDED: N_("Aplikacja Lotnisko ended an order"),
    AlertKind.TELEPHONE_THE_CREW: N_("Telephone the crew"),
    AlertKind.CREW_NOT_REACHED: N_("A crew does not answer"),
    AlertKind.SWITCHBOARD_DOWN: N_("The switchboard is down"),
    AlertKind.SIGNING_DOWN: N_("Cards cannot be signed"),
    AlertKind.CHANNEL_DOWN: N_("A channel is down"),
    AlertKind.DELIVERIES_LATE: N_("Deliveries are late"),
    AlertKind.DELIVERIES_PARKED: N_("A delivery was rejected"),
    AlertKind.RELAY_STALE: N_("Aplikacja Lotnisko does not answer"),
    AlertKind.DATA_WENT_BACK: N_("The data went back in time"),
    AlertKind.CURSOR_AHEAD: N_("A system gets no news"),
    AlertKind.UNKNOWN_STATUS: N_("A team's status is unknown"),
    AlertKind.NO_TEAM: N_("A call has no team"),
    AlertKind.TRANSPORT_DUE: N_("A transport is due"),
    AlertKind.NO_TAKE_OFF: N_("A team has not taken off"),
    AlertKind.POSITION_STOPPED: N_("A flight's position has stopped"),
    AlertKind.NEWS_UNREAD: N_("A crew has not read its news"),
}
ACTIONS = {
    "signed_in": N_("Signed in"),
    "sign_in_refused": N_("Sign-in refused"),
    "signed_out": N_("Signed out"),
    "access_refused": N_("Page refused"),
    "setting_changed": N_("Changed a setting"),
    "user_changed": N_("Changed an account"),
    "unit_added": N_("Added a unit"),
    "unit_opened": N_("Opened a unit"),
    "token_issued": N_("Made a token"),
    "token_revoked": N_("Revoked a token"),
    "backed_up": N_("Made a backup"),
    "restored": N_("Restored a backup"),
    "numbers_skipped": N_("Skipped numbers"),
    "cards_imported": N_("Sent cards from files"),
    "team_changed": N_("Changed a team"),
    "dictionary_changed": N_("Changed a dictionary"),
    "alert_cleared": N_("Cleared an alert"),
    "delivery_retried": N_("Retried a delivery"),
    "exported_again": N_("Exported again"),
    "visit_ended": N_("Took a patient off the list"),
    "visit_reopened": N_("Put a patient back on the list"),
    "details_changed": N_("Changed a patient's details"),
    "values_erased": N_("Erased values from a triage card"),
    "card_moved": N_("Moved a triage card away from a visit"),
    "viewed_waiting_list": N_("Viewed the waiting list"),
    "viewed_card": N_("Viewed a card"),
    "viewed_pdf": N_("Opened a card's PDF"),
    "viewed_message": N_("Viewed a message"),
    "viewed_answer": N_("Viewed a receiver's answer"),
    "duty_changed": N_("Changed their duty"),
    "viewed_incidents": N_("Viewed a list of incidents"),
    "viewed_incident": N_("Viewed an incident"),
    "viewed_report": N_("Viewed a medical report"),
    "tablet_changed": N_("Bound or unbound a tablet"),
    "viewed_orders": N_("Viewed a team's orders"),
    "viewed_record": N_("Viewed a medical record"),
    "record_signed": N_("Signed a medical card"),
    "record_moved": N_("Moved a medical card"),
    "searched_cards": N_("Searched for earlier cards"),
    "viewed_document": N_("Viewed a KZW or KMCR"),
    "heard_recording": N_("Played a recording"),
    "exported_tracks": N_("Exported vehicles' tracks"),
    "read_monitor": N_("Read a monitor"),
}
AIRCRAFT = {"helicopter": N_("Helicopter"), "aeroplane": N_("Aeroplane")}
STATUSES = {
    "off_duty": (N_("Off duty"), "off"),
    "en_route": (N_("En route"), "busy"),
    "on_scene": (N_("On scene"), "busy"),
    "with_patient": (N_("With the patient"), "busy"),
    "to_hospital": (N_("Flying to hospital"), "busy"),
    "at_hospital": (N_("At hospital"), "busy"),
    "handover": (N_("Handing over"), "busy"),
    "returning": (N_("Returning to base"), "busy"),
    "ready": (N_("Ready"), "good"),
    "limited": (N_("Ready, with limits"), "warn"),
    "dispatched": (N_("Dispatched"), "busy"),
    "out_of_service": (N_("Out of service"), "bad"),
}
PRIORITIES = {
    "1": N_("Red"),
    "2": N_("Orange"),
    "3": N_("Yellow"),
    "4": N_("Green"),
    "5": N_("Blue"),
}
#: The values that a dictionary's cell may be chosen from.
CHOICES = {
    "true": N_("Yes"),
    "false": N_("No"),
    "dispatch": N_("Dispatching a team"),
    "rejection": N_("Rejecting a request"),
    "call": N_("Reasons for a call"),
    "call_method": N_("Ways of calling"),
    "caller": N_("Kinds of caller"),
    "virus": N_("Viruses"),
    "examination": N_("Examinations"),
}
#: Said after a redirect. Only the key travels in the address.
NOTICES = {
    "saved": N_("Saved."),
    "removed": N_("Removed."),
    "unit": N_("The unit is added, and you are working in it now."),
    "retried": N_("Deliveries to be tried now: %(count)s."),
    "exported": N_("Cards queued again: %(count)s."),
    "card": N_("The card is saved."),
    "registered": N_("The patient's details are saved."),
    "erased": N_("The values are erased, in a new version of the card."),
    "moved": N_("The card is moved."),
    "requested": N_("CO LPR has the request."),
    "refusal": N_("The refusal is recorded for the coordinator."),
    "decided": N_("The decision is recorded."),
    "signed": N_("The card is signed and closed."),
    "password": N_("The password is changed. Sign in with the new one."),
}


def status_of(status: str | None) -> tuple[str, str]:
    return STATUSES[status] if status else (N_("Unknown"), "off")
