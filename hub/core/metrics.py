"""What each process counts. With several workers, prometheus_client adds their files up."""

from prometheus_client import CollectorRegistry, Counter, Histogram

OWN = CollectorRegistry()

CALLS = Counter("swd_hub_calls", "Calls answered.", ["door", "operation", "outcome"], registry=OWN)
CALL_SECONDS = Histogram(
    "swd_hub_call_seconds",
    "Time to answer a call, without a long poll's wait.",
    ["door"],
    buckets=(0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10),
    registry=OWN,
)
DELIVERY_ATTEMPTS = Counter(
    "swd_hub_delivery_attempts", "Attempts to deliver.", ["channel", "outcome"], registry=OWN
)
RELAY_POLLS = Counter(
    "swd_hub_relay_polls", "Polls of Aplikacja Lotnisko.", ["outcome"], registry=OWN
)
