"""What is held on a patient: finding it, and removing old triage cards."""
