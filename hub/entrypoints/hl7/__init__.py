"""What cardiac monitors and hospital systems send: HL7 v2 over MLLP."""
