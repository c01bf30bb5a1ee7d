"""Hospital units: adding one, and how each is doing."""
