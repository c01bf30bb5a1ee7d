"""The triage nurse's module, made for a tablet."""

from hub.console.triage import assessment, cards, registration, waiting

SCREENS = (*waiting.screens, *assessment.screens, *registration.screens, *cards.screens)
