import subprocess

from tests.support import needs


def verdict_on(pdf, folder):
    """What Poppler's pdfsig says of the signatures. It asks no other host."""
    (folder / "signed.pdf").write_bytes(pdf)
    command = [needs.program("pdfsig", "poppler-utils"), "-no-ocsp", folder / "signed.pdf"]
    return subprocess.run(command, capture_output=True, text=True).stdout
