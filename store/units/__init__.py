"""Hospital units, and the wall between them."""
