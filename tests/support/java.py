"""Java peers, built from a WSDL with Debian's JAX-WS."""

import subprocess
from pathlib import Path

from tests.support import needs

_RUNTIME = "/usr/share/java/jaxws-rt.jar"


def build(wsdl, main_class, folder, *more):
    """Returns the command that runs `main_class`, one of the sources in tests/peers or `more`."""
    wsimport = needs.program("wsimport", "jaxws")
    javac = needs.program("javac", "default-jdk-headless")
    if not Path(_RUNTIME).exists():
        needs.lacking("the package libjaxws-java")
    generate = [wsimport, "-quiet", "-Xnocompile", "-encoding", "UTF-8", "-p", "notification"]
    subprocess.run([*generate, "-s", folder, wsdl], check=True)
    sources = [*folder.rglob("*.java"), *(needs.ROOT / "tests/peers").glob("*.java"), *more]
    compile_ = [javac, "-nowarn", "-encoding", "UTF-8", "-cp", _RUNTIME, "-d", folder]
    subprocess.run([*compile_, *sources], check=True)
    options = [
        "-Dfile.encoding=UTF-8",
        "-Dstdout.encoding=UTF-8",
        "-Dsun.net.httpserver.nodelay=true",
    ]
    return ["java", *options, "-cp", f"{_RUNTIME}:{folder}", main_class]
