"""The triage nurse's module, made for a tablet."""

from hub.entrypoints.console.triage import arrivals, assessment, cards, corrections, waiting

SCREENS = (
    *waiting.screens,
    *arrivals.screens,
    *assessment.screens,
    *corrections.screens,
    *cards.screens,
)
