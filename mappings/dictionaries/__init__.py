"""Reference lists: what each kind holds, and how its files are read."""
