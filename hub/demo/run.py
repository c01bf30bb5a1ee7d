"""Sets the stage, and runs the hub on it."""

import logging
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path

from hub.core import Hub, logs
from hub.demo import seed
from hub.demo.hl7_hospital import Hl7Hospital
from hub.demo.hospital import Hospital
from hub.demo.monitor import run_monitor
from hub.demo.narrator import Narrator
from hub.demo.pilots import in_background
from hub.demo.story import Story
from hub.entrypoints.hl7.mllp import listen_for_monitors
from hub.server.listening import listen, url_of
from hub.server.process import Server


def run_demo(data: Path | None, database: str | None, port: int, *, still: bool) -> None:
    with ExitStack() as stack:
        is_temporary = data is None
        if data is None:
            data = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="swd-hub-demo-")))
        seed.refuse_real_data(data, database)
        hub = stack.enter_context(closing(Hub(data, database)))
        (listener,) = listen("127.0.0.1", port)
        url = url_of("127.0.0.1", listener)
        narrator = Narrator()
        hospital = stack.enter_context(closing(Hospital(data.absolute() / "hospital", narrator)))
        folder = data.absolute() / "hospital" / "hl7"
        second = stack.enter_context(closing(Hl7Hospital(folder, narrator)))
        own, other = seed.prepare(hub, url, hospital.settings, second.settings)
        (for_monitors,) = listen("127.0.0.1", 0)
        monitor_port = for_monitors.getsockname()[1]
        listen_for_monitors(hub, for_monitors)

        def begin() -> None:
            narrator.introduce(
                url, data, own.tokens, monitor_port, still=still, is_temporary=is_temporary
            )
            in_background(lambda: run_monitor(monitor_port))
            if not still:
                in_background(Story(url, own.tokens, other.tokens["ksm"], narrator).play)

        logs.configure(logging.WARNING)  # the narrator tells the rest
        accounts = own.users | {f"{r} {seed.SECOND_UNIT}": each for r, each in other.users.items()}
        Server(hub, listener, demo_accounts=accounts).run(begin)
        narrator.fall_silent()
