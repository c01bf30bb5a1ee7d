"""A worker, as the supervisor starts it: its socket as the argument, its orders on stdin."""

import json
import os
import socket
import sys
import threading
from contextlib import closing
from pathlib import Path

from hub.core import Hub, logs
from hub.server.listening import Tls
from hub.server.process import Server
from hub.server.supervisor import READY
from mappings.errors import HubError


def main() -> None:
    logs.configure()
    orders = json.loads(sys.stdin.readline())
    # Nobody reads the pipe after READY, so a plug-in's print must not go there.
    to_supervisor = os.dup(1)
    os.dup2(2, 1)
    tls = orders["tls"] and Tls(**orders["tls"])
    with closing(Hub(Path(orders["data"]), orders["database"])) as hub:
        server = Server(hub, socket.socket(fileno=int(sys.argv[1])), tls)

        def stop_with_the_supervisor() -> None:
            os.read(0, 1)  # ends when it does, even by SIGKILL
            server.stop()

        threading.Thread(target=stop_with_the_supervisor, daemon=True).start()
        server.run(lambda: os.write(to_supervisor, READY))


if __name__ == "__main__":
    try:
        main()
    except HubError as error:
        sys.exit(f"Error: {error}")
