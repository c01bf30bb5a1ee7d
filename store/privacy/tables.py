"""Every table, by whether it can hold a patient's data. A test fails for one that is not here.

Those that can are searched whole for a PESEL, in every column of text or JSON.
"""

#: What a hospital's emergency department holds.
OF_A_HOSPITAL = ("cards", "card_versions", "visit_ends", "monitor_readings", "monitor_devices")

#: What the air and ground services hold.
OF_THE_SERVICES = (
    *("incidents", "incident_reports", "incident_events", "dispatches", "hospital_cases"),
    *("mass_incidents", "mass_entries", "notices", "handovers", "decisions", "assignments"),
    *("orders", "order_events", "notifications", "relayed_orders", "crew_calls", "incoming_rings"),
    *("medical_cards", "signed_cards", "pre_alerts", "parcels", "ground_documents"),
    *("recordings", "caller_locations", "alerts"),
)

#: Each side has its own rows in these.
OF_BOTH = ("journal", "deliveries", "audit")

FREE_OF_PATIENTS = {
    "the staff and their access": (
        *("users", "user_sessions", "sign_in_attempts", "tokens", "signing_keys"),
        *("duties", "tablets", "tablet_sessions", "dashboards", "dismissals", "acknowledgements"),
    ),
    "teams, vehicles and centres": ("teams", "ambulances", "fixes", "centres", "centre_hours"),
    "the hub's own state": (
        *("settings", "counters", "setbacks", "poll_counts"),
        *("outages", "relay_health", "listeners", "units", "monitor_codes"),
    ),
    "what only points at a searched record": ("sent_cards",),
    "public lists and the map": (
        "dictionary_entries",
        *("map_imports", "map_places", "map_words", "map_postcodes", "map_tiles"),
    ),
}
