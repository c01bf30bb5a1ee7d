"""The audit log: who signed in, changed something, or looked at a patient's data."""

import getpass
import os
from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum

from hub.core.hub import Hub, Work
from mappings.text import printable
from store.access.audit import AuditEntry

_ONE_LOOK = timedelta(minutes=5)


class Action(StrEnum):
    SIGNED_IN = "signed_in"
    SIGN_IN_REFUSED = "sign_in_refused"
    SIGNED_OUT = "signed_out"
    ACCESS_REFUSED = "access_refused"
    SETTING_CHANGED = "setting_changed"
    USER_CHANGED = "user_changed"
    UNIT_ADDED = "unit_added"
    UNIT_OPENED = "unit_opened"
    TOKEN_ISSUED = "token_issued"
    TOKEN_REVOKED = "token_revoked"
    BACKED_UP = "backed_up"
    RESTORED = "restored"
    NUMBERS_SKIPPED = "numbers_skipped"
    CARDS_IMPORTED = "cards_imported"
    TEAM_CHANGED = "team_changed"
    DICTIONARY_CHANGED = "dictionary_changed"
    ALERT_CLEARED = "alert_cleared"
    DELIVERY_RETRIED = "delivery_retried"
    EXPORTED_AGAIN = "exported_again"
    EXPORT_CALLED_OFF = "export_called_off"
    VISIT_ENDED = "visit_ended"
    VISIT_REOPENED = "visit_reopened"
    DETAILS_CHANGED = "details_changed"
    VALUES_ERASED = "values_erased"
    CARD_MOVED = "card_moved"
    VIEWED_WAITING_LIST = "viewed_waiting_list"
    VIEWED_CARD = "viewed_card"
    VIEWED_PDF = "viewed_pdf"
    VIEWED_MESSAGE = "viewed_message"
    VIEWED_ANSWER = "viewed_answer"
    DUTY_CHANGED = "duty_changed"
    VIEWED_INCIDENTS = "viewed_incidents"
    VIEWED_INCIDENT = "viewed_incident"
    VIEWED_REPORT = "viewed_report"
    TABLET_CHANGED = "tablet_changed"
    VIEWED_ORDERS = "viewed_orders"
    VIEWED_RECORD = "viewed_record"
    RECORD_SIGNED = "record_signed"
    RECORD_MOVED = "record_moved"
    SEARCHED_CARDS = "searched_cards"
    VIEWED_DOCUMENT = "viewed_document"
    HEARD_RECORDING = "heard_recording"
    EXPORTED_TRACKS = "exported_tracks"
    READ_MONITOR = "read_monitor"
    SEARCHED_PATIENT = "searched_patient"
    EXPORTED_PATIENT = "exported_patient"
    CARD_REMOVED = "card_removed"
    VISIT_REMOVED = "visit_removed"
    RETENTION_APPLIED = "retention_applied"
    MONITOR_CHANGED = "monitor_changed"


@dataclass(frozen=True)
class Actor:
    login: str
    address: str
    #: False for an account of any unit but the default one.
    is_of_the_hub: bool = True

    def did(self, work: Work, action: Action, subject: str = "", detail: str = "") -> None:
        work.tx.add(
            AuditEntry(
                at=work.now,
                login=self.login,
                address=self.address,
                action=action,
                subject=printable(subject),
                detail=printable(detail),
            )
        )

    def saw(self, hub: Hub, action: Action, subject: str = "", *, again: bool = False) -> None:
        """Committed before anything is shown. `again` is for a page that refreshes itself."""
        if again:
            with hub.reading() as work:
                same = {"login": self.login, "action": action, "subject": subject}
                if any(work.now - e.at < _ONE_LOOK for e in work.tx.audit.search(1, None, **same)):
                    return
        with hub.writing() as work:
            self.did(work, action, subject)


def _account_at_the_terminal() -> str:
    try:
        return printable(os.environ.get("SUDO_USER") or getpass.getuser())
    except (KeyError, OSError):  # a container's user may have no name
        return str(os.getuid())


#: It has no login. In place of an address stands the system's account that ran the command.
COMMAND_LINE = Actor("", f"{_account_at_the_terminal()}@localhost")
#: No account can have this login.
HUB_ITSELF = Actor("(hub)", "")
