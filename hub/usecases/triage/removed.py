"""Whether retention has removed a card, or a visit's cards. Only the audit log remembers."""

from hub.core import Work
from hub.core.audit import Action


def is_card_removed(work: Work, uuid: str) -> bool:
    return Action.CARD_REMOVED in work.tx.old_cards.actions_on(uuid)


def is_visit_removed(work: Work, visit: str) -> bool:
    return Action.VISIT_REMOVED in work.tx.old_cards.actions_on(visit)
