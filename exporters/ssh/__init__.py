"""Files over SSH, with paramiko."""
