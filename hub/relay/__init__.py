"""The hub as the client of a real Aplikacja Lotnisko.

`poller` reads its teams and follows orders, `courier` hands orders over, and `messages` forwards
the rest through the outbox. What their answers mean is in `picture` and `orders`.
"""
