"""HL7 v2.5: a card as an ORU^R01 message, over MLLP."""
