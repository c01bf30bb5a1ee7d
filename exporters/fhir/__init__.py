"""FHIR R4: a card as a transaction bundle, over REST."""
