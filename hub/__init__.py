"""Use cases, and the doors to them."""
