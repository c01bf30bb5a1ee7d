"""The triage card (KSM): its 43 fields, their values, and the files that carry them."""
