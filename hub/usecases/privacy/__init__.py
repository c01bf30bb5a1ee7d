"""Patients' rights: what is held on one PESEL, and how long triage cards are kept."""
